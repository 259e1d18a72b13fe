//go:build !unix

package atomicfile

import "os"

func duplicate(int) (*os.File, error) { return nil, errNotOpen }
