package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// mutant is a block of a list: "# what", "file PATH", and lines that start with "- " and "+ ".
type mutant struct {
	list, what, path string
	old, new         []string
}

func (m mutant) name() string { return m.list + ": " + m.what }

func readMutants(root string) ([]mutant, error) {
	lists, err := filepath.Glob(filepath.Join(root, "scripts", "mutate", "*.txt"))
	var mutants []mutant
	for i := 0; i < len(lists) && err == nil; i++ {
		mutants, err = appendMutants(mutants, lists[i])
	}
	return mutants, err
}

func appendMutants(mutants []mutant, path string) ([]mutant, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var m *mutant
	for number, line := range strings.Split(string(text), "\n") {
		switch mark, rest, _ := strings.Cut(line, " "); {
		case line == "":
		case mark == "#":
			mutants = append(mutants, mutant{list: strings.TrimSuffix(filepath.Base(path), ".txt"), what: rest})
			m = &mutants[len(mutants)-1]
		case m != nil && mark == "file":
			m.path = rest
		case m != nil && mark == "-":
			m.old = append(m.old, rest)
		case m != nil && mark == "+":
			m.new = append(m.new, rest)
		default:
			return nil, fmt.Errorf("%s:%d: a block is a line with # first, and then lines with file, - or +", path, number+1)
		}
	}
	return mutants, nil
}

// apply returns the file's text with the edit.
func (m mutant) apply(root string) (string, error) {
	source, err := os.ReadFile(filepath.Join(root, m.path))
	if err != nil {
		return "", err
	}
	old := strings.Join(m.old, "\n")
	if count := strings.Count(string(source), old); count != 1 {
		return "", fmt.Errorf("%s has the old text %d times, not once; bring the list up to date", m.path, count)
	}
	return strings.Replace(string(source), old, strings.Join(m.new, "\n"), 1), nil
}
