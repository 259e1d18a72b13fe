package libfile

import (
	"bytes"
	"debug/elf"
	"debug/macho"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

const librarySize = 512

// library lays out the headers, and fills the rest of the file.
func library(order binary.ByteOrder, size int, headers ...any) []byte {
	var file bytes.Buffer
	for _, header := range headers {
		if err := binary.Write(&file, order, header); err != nil {
			panic(err)
		}
	}
	return append(file.Bytes(), bytes.Repeat([]byte{0xAA}, size-file.Len())...)
}

// elfLibrary has no section table, whose loss would give a cut away by itself.
func elfLibrary() []byte {
	return library(binary.LittleEndian, librarySize,
		elf.Header64{Ident: [16]byte{0x7f, 'E', 'L', 'F', 2, 1, 1}, Type: uint16(elf.ET_DYN), Version: 1, Phoff: 64, Phentsize: 56, Phnum: 2},
		elf.Prog64{Type: uint32(elf.PT_LOAD), Filesz: librarySize},
		elf.Prog64{Type: uint32(elf.PT_DYNAMIC), Off: 400, Filesz: 64})
}

func machOLibrary() []byte {
	return library(binary.LittleEndian, librarySize,
		macho.FileHeader{Magic: macho.Magic64, Cpu: macho.CpuArm64, Type: macho.TypeDylib, Ncmd: 1, Cmdsz: 72}, uint32(0),
		macho.Segment64{Cmd: macho.LoadCmdSegment64, Len: 72, Filesz: librarySize})
}

func universalLibrary() []byte {
	header := library(binary.BigEndian, 64, macho.MagicFat, uint32(1), macho.FatArchHeader{Cpu: macho.CpuArm64, Offset: 64, Size: librarySize})
	return slices.Concat(header, machOLibrary())
}

func write(t *testing.T, path string, content []byte) string {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryCutIsDamage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "library")
	for format, whole := range map[string][]byte{"ELF": elfLibrary(), "Mach-O": machOLibrary(), "universal": universalLibrary()} {
		if err := Check(write(t, path, whole)); err != nil {
			t.Errorf("%s: %v", format, err)
		}
		for size := range len(whole) {
			if err := Check(write(t, path, whole[:size])); !errors.Is(err, ErrDamaged) {
				t.Fatalf("%s, cut to %d bytes: %v", format, size, err)
			}
		}
	}
}

func TestWhatIsNoLibraryIsRefused(t *testing.T) {
	folder := t.TempDir()
	blankTail := elfLibrary()
	clear(blankTail[300:])
	for _, path := range []string{
		folder,
		filepath.Join(folder, "absent"),
		write(t, filepath.Join(folder, "page"), []byte("<html>")),
		write(t, filepath.Join(folder, "blank tail"), blankTail),
	} {
		if Check(path) == nil {
			t.Errorf("%s passed", path)
		}
	}
}

func TestSealFindsAChangedByte(t *testing.T) {
	content := elfLibrary()
	path := write(t, filepath.Join(t.TempDir(), "library"), content)
	rewrite := func() error {
		later := time.Now().Add(time.Hour)
		return errors.Join(os.Chtimes(write(t, path, content), later, later), Check(path))
	}
	if err := errors.Join(Seal(path), Check(path), rewrite()); err != nil {
		t.Fatal(err)
	}
	content[300]++
	if err := rewrite(); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}
