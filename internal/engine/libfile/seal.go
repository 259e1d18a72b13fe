package libfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"time"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
)

// A seal is a file beside a library, with its checksum and the time at which it was last written.
const (
	sealSuffix = ".seal"
	sealFormat = "crc32 %x modified %d\n"
)

// Seal records the content of a sound library, so that Check also finds damage that spares the headers.
func Seal(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	sum, err := checksum(path)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path+sealSuffix, fmt.Appendf(nil, sealFormat, sum, info.ModTime().UnixNano()))
}

// checkSeal reads the whole library only if it was written after it was sealed, which keeps start-up quick.
func checkSeal(path string, modified time.Time) error {
	sealedSum, sealedAt, sealed := readSeal(path)
	if !sealed || sealedAt == modified.UnixNano() {
		return nil
	}
	sum, err := checksum(path)
	if err == nil && sum != sealedSum {
		return errors.New("it has changed since it was installed")
	}
	return err
}

func readSeal(path string) (sum uint32, modified int64, sealed bool) {
	seal, _ := os.ReadFile(path + sealSuffix)
	_, err := fmt.Sscanf(string(seal), sealFormat, &sum, &modified)
	return sum, modified, err == nil
}

func checksum(path string) (uint32, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, file)
	return sum.Sum32(), err
}
