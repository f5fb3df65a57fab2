package members

import (
	"encoding/json"
	"net/http"
	"net/url"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

func showActivity(v *page.Visit) error {
	// The cursor is read first, so that the stream tells of every change that the page lacks.
	start, err := api.ReadChangeCursor(v)
	if err != nil {
		return err
	}
	read, err := api.ListChanges(v, v.Query("after"))
	if err != nil {
		return err
	}
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	entries, err := entriesOf(v, c, read.Changes.Nodes, nil)
	if err != nil {
		return err
	}
	return v.Show(templates, page.View{Template: "activity", Title: v.T("Recent activity"), Section: "activity", Content: struct {
		api.ChangePage
		Entries []entry
		Cursor  string
	}{read.Changes, entries, start.ChangeCursor}})
}

// streamActivity lets the page's script follow one fixed subscription, since its cookie does not count at /graphql.
func streamActivity(v *page.Visit) error {
	start := map[string]string{}
	if after := v.Query("after"); after != "" {
		start["after"] = after
	}
	variables, err := json.Marshal(start)
	if err != nil {
		return err
	}
	subscription := v.Request.Clone(v.Request.Context())
	subscription.Header = http.Header{"Authorization": {"Bearer " + v.Token}, "Accept": {"text/event-stream"}}
	subscription.URL.RawQuery = url.Values{"query": {api.FollowChanges_Operation}, "variables": {string(variables)}}.Encode()
	v.Graph.ServeHTTP(v.Response, subscription)
	return nil
}
