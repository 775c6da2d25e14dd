package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	sectionKey = "section" // the annotation that holds a flag's heading
	helpWidth  = 100
)

// headings returns the sections of the help in their order: what is asked, what comes out, and then what is seldom needed.
func headings() []string {
	return []string{
		"Instance", "Plan", "Goal", "Candidates", "Output", "Routes and prices", "Failures", "Search",
		"Reading", "Reading tables", "Reading maps", "With --method rewire", "General",
	}
}

// section adds flags that the help lists together under one of the headings.
func section(command *cobra.Command, heading string, add func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	flags.SortFlags = false
	add(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{sectionKey: {heading}}
		if takes, _ := pflag.UnquoteUsage(flag); takes == "FILE" && flag.Value.Type() == "string" {
			flag.Value = oneFile{flag.Value}
		}
	})
	command.Flags().SortFlags = false
	command.Flags().AddFlagSet(flags)
	command.SetUsageFunc(printUsage)
}

// complete lets a shell offer the values of a flag.
func complete(command *cobra.Command, flag string, values ...string) {
	// This fails only for a flag that does not exist, which the script tests would show.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// addCompletion adds cobra's command now, to give it an example like the others.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	commands := root.Commands()
	completion := commands[len(commands)-1]
	completion.Short = "Print the completions for bash, zsh, fish or powershell"
	// Only a command that runs refuses an unknown shell.
	completion.Run = func(*cobra.Command, []string) { completion.HelpFunc()(completion, nil) }
	completion.Example = `  source <(bridgeless completion bash)
  bridgeless completion fish > ~/.config/fish/completions/bridgeless.fish`
}

// misuse words a command line that was not understood, with what may have been meant.
func misuse(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return usagef("--%s cannot be %q; %s",
			invalid.GetFlag().Name, invalid.GetValue(), valueAdvice(invalid.Unwrap()))
	}
	typed, known := "", &cobra.Command{SuggestionsMinimumDistance: 2} // cobra compares only the names of commands
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		typed = "--" + unknown.GetSpecifiedName()
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			nothing := func(*cobra.Command, []string) {}
			known.AddCommand(&cobra.Command{Use: "--" + flag.Name, Hidden: flag.Hidden, Run: nothing})
		})
	} else if _, unmatched := fmt.Sscanf(err.Error(), "unknown command %q", &typed); unmatched == nil {
		known = command
	}
	if meant := known.SuggestionsFor(typed); len(meant) > 0 && len(typed) > len("--x") {
		return usagef("%v; did you mean %s?", err, strings.Join(meant, " or "))
	}
	return usagef("%v; see %s --help", err, command.CommandPath())
}

// valueAdvice puts the words of strconv into the user's.
func valueAdvice(err error) string {
	number, ok := errors.AsType[*strconv.NumError](err)
	switch {
	case !ok:
		return err.Error()
	case errors.Is(err, strconv.ErrRange):
		return "write a smaller number"
	case number.Func == "ParseBool":
		return "give the flag alone, or leave it out"
	case number.Func == "ParseFloat":
		return "write a number without a unit, such as 2.5"
	}
	return "write a whole number, such as 3"
}

func printUsage(command *cobra.Command) error {
	w := command.OutOrStderr()
	fmt.Fprintf(w, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
	sections := map[string]*pflag.FlagSet{}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		heading := append(flag.Annotations[sectionKey], "General")[0]
		if sections[heading] == nil {
			sections[heading] = &pflag.FlagSet{}
		}
		sections[heading].AddFlag(flag)
	})
	order := headings()
	byOrder := func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) }
	for _, heading := range slices.SortedFunc(maps.Keys(sections), byOrder) {
		fmt.Fprintf(w, "\n%s:\n%s", heading, sections[heading].FlagUsagesWrapped(helpWidth))
	}
	return nil
}
