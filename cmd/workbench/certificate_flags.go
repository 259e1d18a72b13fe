package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/optimize"
)

// certificateFlags name the files for the proofs of a command's objectives.
type certificateFlags struct {
	first string
	next  fileList
}

// fileList is a flag that names another file to write each time that it is given.
type fileList []string

func (l *fileList) Type() string   { return "FILE" }
func (l *fileList) String() string { return strings.Join(*l, ",") }

func (l *fileList) Set(path string) error {
	*l = append(*l, path)
	return nil
}

// bind adds --certificate, and --next-certificate unless next is empty. Both texts say what is proved.
func (f *certificateFlags) bind(cmd *cobra.Command, first, next string) {
	outputVar(cmd.Flags(), &f.first, "certificate", "write a VIPR proof of "+first+", to this `FILE`")
	if next != "" {
		cmd.Flags().Var(&f.next, "next-certificate", "write a VIPR proof of "+next+", to this `FILE`")
	}
}

func (f *certificateFlags) wanted() bool { return f.first != "" || len(f.next) > 0 }

// check refuses, before any work, names that cannot be used.
func (f *certificateFlags) check(a *app, cmd *cobra.Command) error {
	if f.wanted() {
		a.outliveReader()
	}
	switch {
	case cmd.Flags().Changed("certificate") && f.first == "":
		return errors.New("a file name is empty; give one after --certificate")
	case f.first == "-":
		return errors.New("standard output holds the result; give --certificate a file name")
	case slices.Contains(f.next, "") || slices.Contains(f.next, "-"):
		return errors.New("standard output holds the result; give --next-certificate a file name")
	}
	for _, path := range f.next {
		if err := a.claimPath("--next-certificate", path); err != nil {
			return err
		}
	}
	return nil
}

// fit refuses more files than there are objectives.
func (f *certificateFlags) fit(objectives int) error {
	if len(f.next) > 0 && len(f.next) >= objectives {
		return fmt.Errorf("--next-certificate asks for the proof of objective %d, and this problem has %s; leave it out",
			len(f.next)+1, english.Plural(objectives, "objective", ""))
	}
	return nil
}

// write writes each certificate that was asked for, and says what it covers both in the file and to the user.
func (f *certificateFlags) write(a *app, prove func(objective int) (optimize.Certificate, error)) error {
	for objective, path := range append([]string{f.first}, f.next...) {
		if path == "" {
			continue
		}
		certificate, err := prove(objective)
		if errors.Is(err, optimize.ErrNothingProved) {
			a.notef("%s is not written: %v", path, err)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s is not written: %w", path, err)
		}
		if err := a.writeCertificate(path, certificate); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) writeCertificate(path string, certificate optimize.Certificate) error {
	if a.running.Err() != nil { // the proof of a stopped search is small, and is waited for like its result
		a.writing.Lock()
		defer a.writing.Unlock()
	}
	if err := a.writeTo(path, certificate.Write); err != nil {
		return err
	}
	a.notef("wrote the certificate %s", path)
	for _, line := range certificate.Scope {
		a.notef("%s", line)
	}
	return nil
}
