// Command floor has only cobra and purego, and so shows how soon a program with those two can end.
package main

import (
	"github.com/ebitengine/purego"
	"github.com/spf13/cobra"
)

func main() {
	command := &cobra.Command{Use: "floor", Run: func(_ *cobra.Command, arguments []string) {
		// It is run without arguments. This only keeps the linker from dropping purego.
		for range arguments {
			purego.NewCallback(func() uintptr { return 0 })
		}
	}}
	cobra.CheckErr(command.Execute())
}
