package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

// released returns one file of each release that scripts/record-release.sh has recorded.
func released(t *testing.T, name string) (texts []string) {
	paths, _ := filepath.Glob("../../testdata/released/*/" + name)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	if len(texts) == 0 {
		t.Fatal("no release has", name)
	}
	return texts
}

// lost tells what a JSON value no longer has. It may have gained fields.
func lost(path string, was, is any) (losses []string) {
	switch was := was.(type) {
	case map[string]any:
		is, _ := is.(map[string]any)
		for key, value := range was {
			// A message is for people, and any world will do that shows the "no".
			switch current, present := is[key]; {
			case present && (key == "message" || key == "counterexample") && fmt.Sprintf("%T", current) == fmt.Sprintf("%T", value):
			case present:
				losses = append(losses, lost(path+"."+key, value, current)...)
			default:
				losses = append(losses, path+"."+key+" is gone")
			}
		}
		return losses
	case []any:
		if is, isList := is.([]any); isList && len(is) == len(was) {
			for i := range was {
				losses = append(losses, lost(fmt.Sprintf("%s[%d]", path, i), was[i], is[i])...)
			}
			return losses
		}
	case string:
		if is, isText := is.(string); isText && (is == was || is == filepath.FromSlash(was)) {
			return nil
		}
	default:
		if is == was {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %v, and is %v", path, was, is)}
}

var recordedRun = regexp.MustCompile(`(?ms)^\$ klm (.*?)\n(.*?)^exit (\d+)$`)

func TestReleasedResultsOnlyGainFields(t *testing.T) {
	t.Setenv("KLM_CLINGO", clingotest.Path(t))
	runs := recordedRun.FindAllStringSubmatch(strings.Join(released(t, "results.txt"), ""), -1)
	if t.Chdir("../../testdata/released/files"); len(runs) == 0 {
		t.Fatal("no results were read")
	}
	for _, run := range runs {
		stdout, stderr, exit := klm(t, "", splitArguments(run[1])...)
		var was, is any = run[2], stdout
		if json.Unmarshal([]byte(run[2]), &was) == nil && json.Unmarshal([]byte(stdout), &is) != nil {
			t.Errorf("klm %s gives no JSON", run[1])
		}
		if losses := lost("", was, is); len(losses) > 0 || fmt.Sprint(exit) != run[3] {
			t.Errorf("klm %s: exit %d, was %s\n%s\n%s", run[1], exit, run[3], strings.Join(losses, "\n"), stderr)
		}
	}
}

func TestReleasedSettingsAndCommandsStay(t *testing.T) {
	type setting map[string]any
	var manifest struct {
		Contributes struct {
			Commands      []struct{ Command string }
			Configuration struct{ Properties map[string]setting }
		}
	}
	if text, err := os.ReadFile("../../editors/vscode/package.json"); err != nil || json.Unmarshal(text, &manifest) != nil {
		t.Fatal("cannot read the manifest:", err)
	}
	for _, text := range released(t, "extension.json") {
		var was struct {
			Commands []string
			Settings map[string]setting
		}
		if err := json.Unmarshal([]byte(text), &was); err != nil {
			t.Fatal(err)
		}
		for _, command := range was.Commands {
			if !slices.Contains(manifest.Contributes.Commands, struct{ Command string }{command}) {
				t.Errorf("the command %s is gone", command)
			}
		}
		for name, old := range was.Settings {
			current := maps.Clone(manifest.Contributes.Configuration.Properties[name])
			if choices, has := current["enum"].([]any); has {
				known, _ := old["enum"].([]any)
				current["enum"] = slices.DeleteFunc(slices.Clone(choices), func(c any) bool { return !slices.Contains(known, c) })
			}
			for _, loss := range lost(name, map[string]any(old), map[string]any(current)) {
				t.Error(loss)
			}
		}
	}
}
