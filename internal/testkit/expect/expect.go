// Package expect keeps tests of many small results short.
package expect

import (
	"fmt"
	"testing"
)

// Must returns the value of a call that cannot fail.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Printed fails the test unless the values, printed with spaces between them, read as want.
func Printed(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := fmt.Sprintln(got...); text != want+"\n" {
		t.Errorf("got %swant %s", text, want)
	}
}
