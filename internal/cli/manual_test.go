package cli

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const repository = "../.."

// run runs a command line without quotes in this process, and returns its standard output.
func run(t *testing.T, line string) string {
	t.Helper()
	var out strings.Builder
	a := newApp()
	a.stdout, a.stderr = &out, io.Discard
	command := a.rootCommand()
	command.SetArgs(strings.Fields(line)[1:])
	if err := command.Execute(); err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return out.String()
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// enterCopyOfExamples moves to a scratch folder that holds examples/.
func enterCopyOfExamples(t *testing.T) {
	folder := t.TempDir()
	examples := os.DirFS(filepath.Join(repository, "examples"))
	if err := os.CopyFS(filepath.Join(folder, "examples"), examples); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
}

func TestGuidesShowTrueOutput(t *testing.T) {
	step := regexp.MustCompile("```sh\n([^`]*)```\n\n```text\n([^`]*)```")
	for _, name := range []string{"water", "power", "fibre"} {
		t.Run(name, func(t *testing.T) {
			guide := read(t, filepath.Join(repository, "docs/guides", name+".md"))
			steps := step.FindAllStringSubmatch(guide, -1)
			if len(steps) != strings.Count(guide, "```text") {
				t.Fatal("some output follows no command")
			}
			enterCopyOfExamples(t)
			for _, s := range steps {
				var printed []string
				for line := range strings.Lines(s[1]) {
					if folder, ok := strings.CutPrefix(line, "cd "); ok {
						t.Chdir(strings.TrimSpace(folder))
					} else {
						printed = slices.AppendSeq(printed, strings.Lines(run(t, line)))
					}
				}
				for line := range strings.Lines(s[2]) {
					if line != "\n" && !slices.Contains(printed, line) {
						t.Errorf("%sdoes not print %q, but:\n%s", s[1], line, strings.Join(printed, ""))
					}
				}
			}
		})
	}
}

func TestREADMEQuotesTheBenchmark(t *testing.T) {
	_, figures, _ := strings.Cut(read(t, filepath.Join(repository, "README.md")), "## Figures")
	figures, _, _ = strings.Cut(figures, "\n## ")
	number := regexp.MustCompile(`\d+(?:[.,]\d+)*`)
	measured := number.FindAllString(read(t, filepath.Join(repository, "docs/benchmarks.md")), -1)
	quoted := number.FindAllString(figures, -1)
	if len(quoted) == 0 {
		t.Fatal("the README has no figures")
	}
	for _, figure := range quoted {
		if !slices.Contains(measured, figure) {
			t.Errorf("the README quotes %s, which docs/benchmarks.md does not have", figure)
		}
	}
}

func TestLinksOfTheManualLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		pages, _ := filepath.Glob(filepath.Join(repository, pattern)) // the patterns are well formed
		for _, page := range pages {
			for _, match := range link.FindAllStringSubmatch(read(t, page), -1) {
				target, anchor := page, match[2]
				if match[1] != "" {
					target = filepath.Join(filepath.Dir(page), match[1])
				}
				_, err := os.Stat(target)
				if err != nil || anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
					t.Errorf("%s: %s leads nowhere", page, match[0][1:])
				}
			}
		}
	}
}

// anchors returns the names that GitHub gives to the headings of a page.
func anchors(page string) []string {
	var names []string
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(heading[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

// Only the words of the picture are compared, since another of the optimal
// plans, or another processor's rounding, may move its lines.
func TestPictureIsCurrent(t *testing.T) {
	const command = "bridgeless solve examples/town.inp --sources auto --routes examples/streets.csv --avoid examples/parks.csv -o "
	words := regexp.MustCompile(`[^>]+</text>`)
	got := words.FindAllString(read(t, filepath.Join(repository, "docs/town.svg")), -1)
	enterCopyOfExamples(t)
	run(t, command+"town.svg")
	if want := words.FindAllString(read(t, "town.svg"), -1); len(got) == 0 || !slices.Equal(got, want) {
		t.Errorf("docs/town.svg reads %q, want %q; run `%sdocs/town.svg`", got, want, command)
	}
}

// A reader scans the left edge for flags, so only the two with a list of values may take a second line.
func TestHelpGivesAFlagOneLine(t *testing.T) {
	for _, command := range []string{"analyze", "solve", "verify", "export", "generate"} {
		help := run(t, "bridgeless "+command+" --help")
		for _, match := range regexp.MustCompile(`(--[a-z-]+).*\n {10,}`).FindAllStringSubmatch(help, -1) {
			if match[1] != "--output" && match[1] != "--method" {
				t.Errorf("the help of %s %s is wrapped", command, match[1])
			}
		}
	}
}

func TestTheExamplesParksChangeThePlan(t *testing.T) {
	const command = "bridgeless solve examples/town.inp --sources auto --routes examples/streets.csv"
	enterCopyOfExamples(t)
	cost := regexp.MustCompile(`Cost .*, proved optimal`)
	free, avoiding := cost.FindString(run(t, command)), cost.FindString(run(t, command+" --avoid examples/parks.csv"))
	if free == avoiding {
		t.Errorf("--avoid shows nothing: %q either way", free)
	}
}
