// Package configs embeds the presets.
package configs

import (
	"embed"
	"strings"
)

//go:embed *.toml
var files embed.FS

// Names lists the presets.
func Names() []string {
	entries, _ := files.ReadDir(".") // cannot fail on embedded files
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	return names
}

// Text returns the preset with that name.
func Text(name string) (text string, found bool) {
	data, err := files.ReadFile(strings.ToLower(name) + ".toml")
	return string(data), err == nil
}
