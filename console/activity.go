package console

import (
	"encoding/json"
	"net/http"
	"net/url"

	"flsusers/console/internal/api"
)

func showActivity(v *visit) error {
	// The cursor is read first, so that the stream tells of every change that the page lacks.
	start, err := api.ReadChangeCursor(v)
	if err != nil {
		return err
	}
	read, err := api.ListChanges(v, v.query("after"))
	if err != nil {
		return err
	}
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	entries, err := v.entries(c, read.Changes.Nodes, nil)
	if err != nil {
		return err
	}
	return v.show(page{Template: "activity", Title: v.t("Recent activity"), Section: "activity", Content: struct {
		api.ChangePage
		Entries []entry
		Cursor  string
	}{read.Changes, entries, start.ChangeCursor}})
}

// streamActivity lets the page's script follow one fixed subscription, since its cookie does not count at /graphql.
func streamActivity(v *visit) error {
	start := map[string]string{}
	if after := v.query("after"); after != "" {
		start["after"] = after
	}
	variables, err := json.Marshal(start)
	if err != nil {
		return err
	}
	subscription := v.r.Clone(v.r.Context())
	subscription.Header = http.Header{"Authorization": {"Bearer " + v.token}, "Accept": {"text/event-stream"}}
	subscription.URL.RawQuery = url.Values{"query": {api.FollowChanges_Operation}, "variables": {string(variables)}}.Encode()
	v.Graph.ServeHTTP(v.w, subscription)
	return nil
}
