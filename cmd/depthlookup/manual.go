package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
)

func manualCommand() *cobra.Command {
	return &cobra.Command{Use: "manual", Hidden: true, RunE: func(cmd *cobra.Command, _ []string) error { return doc.GenMan(cmd.Root(), nil, cmd.OutOrStdout()) }}
}
