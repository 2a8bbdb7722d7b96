package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// suggestions is the annotation that holds the values of a flag.
const suggestions = "modmax_suggestions"

// suggest gives the shell the values of a flag. It only notes them: cobra holds a flag that is registered for
// completion until the process ends, and through the flag the whole run with its graph.
func suggest(command *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(command.Flags().SetAnnotation(flag, suggestions, values))
}

// addCompletion adds the command that writes a script for each shell, and the suggestions that those ask for.
func addCompletion(root *cobra.Command) {
	registerSuggestions(root)
	root.InitDefaultCompletionCmd()
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = "  source <(modmax completion bash)"
	for _, shell := range completion.Commands() {
		shell.Example = "  " + shell.CommandPath() + " > modmax." + shell.Name()
	}
}

func registerSuggestions(command *cobra.Command) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if values := flag.Annotations[suggestions]; values != nil {
			complete := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
			cobra.CheckErr(command.RegisterFlagCompletionFunc(flag.Name, complete))
		}
	})
	for _, member := range command.Commands() {
		registerSuggestions(member)
	}
}
