package job

import (
	"encoding/json"
	"io"
	"text/tabwriter"
)

func (j *Job) printJSON(value any) error {
	encoder := json.NewEncoder(j.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// printTable lines up the tab-separated columns of text.
func (j *Job) printTable(text string) error {
	table := tabwriter.NewWriter(j.Stdout, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, text); err != nil {
		return err
	}
	return table.Flush()
}
