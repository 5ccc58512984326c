package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"scc-sim/configs"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/study/sweep"
)

func presetsCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "presets [NAME]",
		Short:     "List the built-in configs, or print one",
		Example:   "  scc-sim presets\n  scc-sim presets fig4",
		Args:      arguments(0, 1),
		ValidArgs: configs.Names(),
		RunE: func(_ *cobra.Command, names []string) error {
			if len(names) == 1 {
				name, err := sweep.Choose(names[0], configs.Names())
				if err != nil {
					return badInputf("preset %q: %w", names[0], err)
				}
				text, _ := configs.Text(name)
				_, err = fmt.Print(text)
				return err
			}
			var table tableout.Table
			for _, name := range configs.Names() {
				preset, err := sweep.LoadPreset(name)
				if err != nil {
					return err
				}
				table.Add(tableout.Text(name).Named("preset"), tableout.Text(preset.Description).Named("description"))
			}
			return table.Write(os.Stdout, tableout.Aligned)
		},
	}
}
