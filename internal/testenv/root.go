// Package testenv finds the project's files for its tests.
package testenv

import (
	"os"
	"path/filepath"
)

// Root returns the project's top folder: the nearest one above a test's own that holds go.mod.
func Root() string {
	folder, _ := os.Getwd() // fails only without a working folder
	for folder != filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
		folder = filepath.Dir(folder)
	}
	return folder
}
