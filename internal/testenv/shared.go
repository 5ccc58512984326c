// Package testenv finds the known answers that are kept outside the project.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Root returns the project's top folder. A test runs in its package's folder, two levels below that.
func Root() string {
	root, _ := filepath.Abs(filepath.Join("..", "..")) // fails only without a working folder
	return root
}

// Shared returns the path of a file in the folder "shared" beside the project, and skips the test without it.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("../shared/%s is absent", name)
	}
	return path
}

// ReadShared returns the contents of Shared(t, name).
func ReadShared(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(Shared(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}
