package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format"
	"github.com/bridgeless/bridgeless/internal/atomicfile"
	"github.com/bridgeless/bridgeless/report"
)

// output is the flags that say where a result goes.
type output struct {
	paths  []string
	report string
	top    int
	trace  bytes.Buffer // for the report
}

func (out *output) addFlags(flags *pflag.FlagSet, what string) {
	flags.StringArrayVarP(&out.paths, "output", "o", nil, "write "+what+" to this `FILE`; may be repeated:\n"+
		".csv .json .xlsx .gpkg .shp .geojson .kml .kmz .graphml .gml .dot .svg")
	flags.StringVar(&out.report, "report", "", "write a map with tables, as one HTML `FILE`")
	flags.IntVar(&out.top, "top", defaultTop, "show `N` rows of each list in the summary; 0 for all")
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// prepare tells the readers what the files will need, and checks that they and
// the other paths can be written.
func (out *output) prepare(in *input, others ...string) (err error) {
	if out.top < 0 {
		return usagef("--top %d is negative; use 0 to show all", out.top)
	}
	if !slices.Contains([]string{"", ".html", ".htm"}, extension(out.report)) {
		return usagef("--report %s: the report is a web page; name it .html, or use -o for other formats", out.report)
	}
	files := append([]string{out.report}, others...)
	for _, path := range out.paths {
		files = append(files, format.OutputFiles(path)...)
		switch ending := extension(path); {
		case path == "-": // checkWritable refuses it
		case ending == ".svg":
			in.options.Shapes = true
		case ending == ".html", ending == ".htm":
			return usagef("-o %s: a page is written by --report; use that", path)
		default:
			in.options, err = in.options.ForOutput(path)
			if err != nil {
				return usagef("%v", err)
			}
		}
	}
	in.options.Shapes = in.options.Shapes || out.report != ""
	return in.checkWritable(files...)
}

// checkFit finds, once the network is read, an output that cannot hold it.
func (out *output) checkFit(in *input) error {
	for _, path := range out.paths {
		if extension(path) == ".svg" {
			continue
		}
		if err := in.options.CheckOutput(path, in.problem.Network); err != nil {
			return err
		}
	}
	return nil
}

// checkWritable finds, before a long search, what would make its result be
// lost or overwrite something that matters. It skips "".
func (in *input) checkWritable(paths ...string) error {
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == "" })
	in.opened.outputs = paths
	if err := checkDistinct(paths, in.files()); err != nil {
		return err
	}
	for _, path := range paths {
		if in.app.json && isOpenAs(path, os.Stdout) {
			return usagef("%s: is where standard output goes, which would be lost; give each its own file", path)
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func checkDistinct(outputs, inputs []string) error {
	for i, path := range outputs {
		same := func(other string) bool {
			return other == "-" && isOpenAs(path, os.Stdin) || other != "" && atomicfile.Same(path, other)
		}
		switch {
		case path == "-":
			return usagef(`"-" is not a file to write; give a name, or use --json for standard output`)
		case slices.ContainsFunc(inputs, same):
			return usagef("%s: is an input too, and would be overwritten; choose another name", path)
		case slices.ContainsFunc(outputs[:i], same):
			return usagef("%s: is named for two outputs; give each its own file", path)
		}
	}
	return nil
}

// isOpenAs reports whether the shell has attached the file at path to a stream.
func isOpenAs(path string, stream *os.File) bool {
	file, errFile := os.Stat(path)
	attached, errStream := stream.Stat()
	return errFile == nil && errStream == nil && file.Mode().IsRegular() && os.SameFile(file, attached)
}

// maps counts the files that hold a map.
func (out *output) maps() (count int) {
	for _, path := range out.paths {
		if extension(path) == ".svg" {
			count++
		}
	}
	if out.report != "" {
		count++
	}
	return count
}

// write writes every file. It is given a plan, or else an analysis.
func (out *output) write(in *input, plan *bridgeless.Plan, analysis *bridgeless.Analysis) error {
	picture := report.Input{Title: in.title(), Problem: in.problem, Plan: plan, Trace: out.trace.Bytes()}
	for _, path := range out.paths {
		var err error
		switch {
		case extension(path) == ".svg":
			err = atomicfile.Write(path, func(w io.Writer) error { return report.WriteSVG(w, picture) })
		case plan == nil:
			err = format.WriteAnalysis(path, in.problem.Network, analysis)
		default:
			err = format.WritePlanFor(path, in.problem.Network, in.problem.Goal, plan)
		}
		if err != nil {
			return err
		}
	}
	if out.report == "" {
		return nil
	}
	return atomicfile.Write(out.report, func(w io.Writer) error { return report.WriteHTML(w, picture) })
}

// layerFiles lists the files that hold an analysis. A Shapefile's points need one of their own.
func (out *output) layerFiles() (files []string) {
	for _, path := range out.paths {
		for _, file := range format.OutputFiles(path) {
			if extension(file) == extension(path) {
				files = append(files, file)
			}
		}
	}
	return files
}

func (p *page) wrote(paths ...string) {
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == "" })
	if len(paths) > 0 {
		p.line("Wrote %s.", strings.Join(paths, ", "))
	}
}
