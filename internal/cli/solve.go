package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format"
	"github.com/bridgeless/bridgeless/internal/atomicfile"
	"github.com/bridgeless/bridgeless/internal/clock"
)

const defaultTimeLimit = 60 * time.Second

// solver is the solve command.
type solver struct {
	input
	output      output
	search      bridgeless.Options
	timeLimit   timeLimit
	certificate string
	tracePath   string
	apply       format.Apply
}

func (a *app) solveCommand() *cobra.Command {
	s := &solver{input: input{app: a}, timeLimit: timeLimit(defaultTimeLimit)}
	command := &cobra.Command{
		Use:   "solve NETWORK...",
		Short: "Find the cheapest links that remove the weak points",
		Long: `Find the cheapest new links that keep a network connected when any one link fails,
or that meet another goal, and prove how far from optimal they can be.
At the time limit, or on Ctrl-C, it gives the best plan so far.

NETWORK is a table, a map layer, a simulator's model or a graph file, and its format
is recognised. No flag is needed; the sections up to Output hold the common ones.`,
		Example: `  bridgeless solve town.inp -o plan.geojson --report plan.html
  bridgeless solve town.inp --crs EPSG:4326 --sources auto --routes streets.shp --apply looped.inp
  bridgeless solve network.csv --candidates offers.csv -o plan.csv --certificate plan.proof
  bridgeless solve feeder.m --spare --partial
  bridgeless solve town.inp --sources auto --budget 5000 --weight-column demand`,
		Args: needNetwork,
		RunE: a.action(s.run),
	}
	section(command, "Output", func(flags *pflag.FlagSet) {
		s.output.addFlags(flags, "the plan")
		flags.StringVar(&s.certificate, "certificate", "",
			"write the proof of the lower bound to this `FILE`, for verify")
		flags.StringVar(&s.apply.Path, "apply", "",
			"write your simulator's model, with the plan built, to this `FILE`")
		flags.BoolVar(&s.apply.OpenTies, "open-ties", false, "with --apply, leave links that close a loop switched off")
		flags.BoolVar(&s.search.Curve, "curve", false, "also give the impact removed over a range of budgets")
	})
	section(command, "Search", s.addSearchFlags)
	section(command, "With --method rewire", s.addRewireFlags)
	complete(command, "method", "auto", "exact", "rewire", "fast")
	s.addProblemFlags(command)
	return command
}

func (s *solver) addSearchFlags(flags *pflag.FlagSet) {
	o := &s.search
	flags.StringVar((*string)(&o.Method), "method", string(bridgeless.Auto),
		"use this `METHOD`: auto, exact (no time limit), fast (near-linear time) "+
			"or rewire (the paper's approximation)")
	flags.Var(&s.timeLimit, "time-limit", "stop after this `TIME`, such as 90s, 5m or none")
	flags.Var((*share)(&o.Gap), "gap", "stop at this relative `GAP`, such as 0.01 or 1%")
	flags.IntVar(&o.Threads, "threads", 0, "work on `N` processors; 0 for all")
	flags.Uint64Var(&o.Seed, "seed", 0, "break ties and sample with this `NUMBER`")
	flags.BoolVar(&o.NoPresolve, "no-presolve", false, "skip the reductions before the search")
}

func (s *solver) run(command *cobra.Command, args []string) error {
	if s.certificate != "" {
		s.search.Certificate = io.Discard // until the file is open, so that Validate knows
	}
	if s.tracePath != "" {
		s.search.Trace = &s.output.trace
	}
	if s.search.Method == bridgeless.Exact && !command.Flags().Changed("time-limit") {
		s.timeLimit = noTimeLimit
	}
	if command.Flags().Changed("width") && s.search.Width == 0 {
		return usagef("--width 0 allows no leaf; give 1 or more, or leave it out")
	}
	err := cmp.Or(s.check(command, args), s.search.Validate(),
		s.output.prepare(&s.input, s.tracePath, s.certificate, s.apply.Path))
	if err != nil {
		return err
	}
	if err := s.checkModel(); err != nil {
		return err
	}
	if threads := s.search.Threads; threads > 0 && threads < runtime.GOMAXPROCS(0) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads)) // so that reading and the collector keep to it too
	}
	if err := s.readProblem(); err != nil {
		return err
	}
	if err := cmp.Or(s.checkOpened(), s.output.checkFit(&s.input)); err != nil {
		return err
	}
	s.search.Notice = s.app.notice
	ctx, release := s.searchContext(command.Context())
	defer release()
	plan, err := s.solve(ctx)
	if err != nil {
		return err
	}
	stoppedBy := "the time limit" // which a search may heed before the context ends
	if errors.Is(ctx.Err(), context.Canceled) {
		stoppedBy = "Ctrl-C"
	}
	if plan.Stopped && s.app.json {
		s.app.notice("stopped by " + stoppedBy + "; this is the best plan found so far")
	}
	if err := s.writeTrace(); err != nil {
		return err
	}
	if err := s.output.write(&s.input, plan, nil); err != nil {
		return err
	}
	if s.apply.Path != "" {
		s.apply.Options = s.options
		if err := s.apply.Write(s.problem.Network, plan); err != nil {
			return err
		}
	}
	return s.print(plan, s.output.top, func(p *page) {
		p.solved(plan, stoppedBy)
		p.wrote(append(s.output.paths, s.output.report, s.tracePath, s.certificate, s.apply.Path)...)
	})
}

// checkModel refuses --apply before the search, unless the first network file is a model that takes a plan.
func (s *solver) checkModel() error {
	if s.apply.Path == "" {
		if s.apply.OpenTies {
			return usagef("--open-ties says how --apply writes the model; give that too")
		}
		return nil
	}
	if len(s.paths) == 0 {
		return usagef("--apply builds the plan into a model; give the model's file as the network")
	}
	s.apply.Model, s.apply.Options = s.paths[0], s.options
	err := s.apply.Validate()
	if refusal, ok := errors.AsType[*format.Error](err); ok && refusal.Err == nil {
		return usagef("%v", err)
	}
	return err
}

// searchContext ends on Ctrl-C, or early enough to finish within the time limit.
func (s *solver) searchContext(parent context.Context) (ctx context.Context, release func()) {
	ctx, stop := s.app.interruptible(parent)
	if s.timeLimit == noTimeLimit {
		return ctx, stop
	}
	ctx, cancel := context.WithDeadline(ctx, s.app.started.Add(time.Duration(s.timeLimit)))
	ctx, done := clock.ReserveOutput(ctx, s.networkTime, s.output.maps())
	return ctx, func() { done(); cancel(); stop() }
}

// solve keeps the certificate only if there is a plan.
func (s *solver) solve(ctx context.Context) (plan *bridgeless.Plan, err error) {
	if columns := terminalWidth(s.app.stderr); columns > 0 && !s.app.quiet {
		progress := searchProgress{unit: costUnit(s.problem)}
		defer startProgress(s.app.stderr, columns, s.app.started, progress.state).stop()
		s.search.Progress = progress.update
	}
	if s.certificate == "" {
		return bridgeless.Solve(ctx, s.problem, s.search)
	}
	err = atomicfile.Write(s.certificate, func(w io.Writer) (err error) {
		s.search.Certificate = w
		plan, err = bridgeless.Solve(ctx, s.problem, s.search)
		return err
	})
	return plan, err
}
