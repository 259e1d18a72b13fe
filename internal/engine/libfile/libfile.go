// Package libfile tells a damaged shared library before the system's loader sees it.
// The loader maps what the file's headers promise, and kills the process if that is not there.
package libfile

import (
	"debug/elf"
	"debug/macho"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// ErrDamaged is wrapped by the error for a file that is not a whole shared library.
var ErrDamaged = errors.New("damaged")

var errCutShort = errors.New("it is cut short")

// Check reads the headers of an ELF or Mach-O library, and holds the file to its seal if it has one.
func Check(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	// Opening a pipe would wait for ever.
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()

	err = checkStructure(io.NewSectionReader(file, 0, info.Size()))
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCutShort
	}
	if err == nil {
		err = checkSeal(path, info.ModTime())
	}
	if err != nil {
		return fmt.Errorf("%s is %w: %w", path, ErrDamaged, err)
	}
	return nil
}

func checkStructure(file *io.SectionReader) error {
	var magic [4]byte
	if _, err := file.ReadAt(magic[:], 0); err != nil {
		return err
	}
	switch {
	case string(magic[:]) == elf.ELFMAG:
		return checkELF(file)
	case binary.LittleEndian.Uint32(magic[:]) == macho.Magic64:
		return checkMachO(file)
	case binary.BigEndian.Uint32(magic[:]) == macho.MagicFat:
		return checkUniversal(file)
	}
	return errors.New("it is not a shared library")
}

func holds(file *io.SectionReader, offset, length uint64) bool {
	size := uint64(file.Size())
	return offset <= size && length <= size-offset
}

func checkELF(file *io.SectionReader) error {
	library, err := elf.NewFile(file)
	if err != nil {
		return err
	}
	for _, segment := range library.Progs {
		if !holds(file, segment.Off, segment.Filesz) {
			return errCutShort
		}
	}
	// The loader trusts this table to lead it to the symbols.
	for _, segment := range library.Progs {
		if segment.Type == elf.PT_DYNAMIC && isBlank(file, segment.Off, segment.Filesz) {
			return errors.New("its dynamic section is blank")
		}
	}
	return nil
}

func checkMachO(file *io.SectionReader) error {
	library, err := macho.NewFile(file)
	if err != nil {
		return err
	}
	for _, command := range library.Loads {
		segment, isSegment := command.(*macho.Segment)
		if isSegment && !holds(file, segment.Offset, segment.Filesz) {
			return errCutShort
		}
	}
	return nil
}

// checkUniversal checks a Mach-O file with a library for each of several processors.
func checkUniversal(file *io.SectionReader) error {
	universal, err := macho.NewFatFile(file)
	if err != nil {
		return err
	}
	for _, library := range universal.Arches {
		if !holds(file, uint64(library.Offset), uint64(library.Size)) {
			return errCutShort
		}
	}
	return nil
}

// isBlank reports whether a table starts with zeros, as it does in a hole that a broken copy left.
func isBlank(file *io.SectionReader, offset, length uint64) bool {
	const longestEntry = 24
	entry := make([]byte, min(length, longestEntry))
	_, _ = file.ReadAt(entry, int64(offset))
	return !slices.ContainsFunc(entry, func(b byte) bool { return b != 0 })
}
