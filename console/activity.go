package console

import (
	"encoding/json"
	"net/http"
	"net/url"
)

func showActivity(v *visit) error {
	// The cursor is read first, so that the stream tells of every change that the page lacks.
	var start struct{ ChangeCursor string }
	if err := v.run(`{ changeCursor }`, nil, &start); err != nil {
		return err
	}
	var data struct {
		catalog
		Changes changePage
	}
	err := v.run(`query($after: Cursor) {`+catalogFields+`changes(first: 15, after: $after) {`+changePageFields+`} }`,
		variables{"after": optional(v.query("after"))}, &data)
	if err != nil {
		return err
	}
	return v.show(page{Template: "activity", Title: v.t("Recent activity"), Section: "activity", Content: struct {
		changePage
		Entries []entry
		Cursor  string
	}{data.Changes, v.entries(data.catalog, data.Changes.Nodes, nil), start.ChangeCursor}})
}

// streamActivity lets the page's script follow one fixed subscription, since its cookie does not count at /graphql.
func streamActivity(v *visit) error {
	vars, err := json.Marshal(variables{"after": optional(v.query("after"))})
	if err != nil {
		return err
	}
	subscription := v.r.Clone(v.r.Context())
	subscription.Header = http.Header{"Authorization": {"Bearer " + v.token}, "Accept": {"text/event-stream"}}
	subscription.URL.RawQuery = url.Values{
		"query":     {`subscription($after: Cursor) { userChanged(after: $after) { cursor } }`},
		"variables": {string(vars)},
	}.Encode()
	v.Graph.ServeHTTP(v.w, subscription)
	return nil
}
