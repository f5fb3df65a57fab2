package console

import (
	"encoding/json"
	"errors"

	"flsusers/console/internal/api"
)

// downloadData gives all that is stored about a user as one file.
func downloadData(v *visit) error {
	var data struct {
		Profile    any   `json:"profile"`
		History    []any `json:"history"`
		Deliveries any   `json:"deliveries"`
		Sessions   any   `json:"sessions"`
	}
	var after *string
	for hasMore := true; hasMore; {
		read, err := api.ReadOwnData(v, v.r.PathValue("id"), after)
		if errors.Is(err, errBadRequest) || err == nil && (read.Profile == nil || read.Records == nil) {
			return errNoUser
		}
		if err != nil {
			return err
		}
		data.Profile, data.Deliveries, data.Sessions = read.Profile, read.Records.Deliveries, read.Records.Sessions
		history := read.Records.History
		for _, change := range history.Nodes {
			data.History = append(data.History, change)
		}
		hasMore, after = history.PageInfo.HasNextPage, history.PageInfo.EndCursor
	}
	v.w.Header().Set("Content-Type", "application/json")
	v.w.Header().Set("Content-Disposition", `attachment; filename="fls-account.json"`)
	file := json.NewEncoder(v.w)
	file.SetIndent("", "  ")
	_ = file.Encode(data) // A visitor who has left needs no answer.
	return nil
}
