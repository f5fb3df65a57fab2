package oversight

import (
	"encoding/json"
	"net/http"
	"net/url"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

const activityPageSize = 15

// activityPage lists the changes to members and the security events together, newest first.
type activityPage struct {
	*activityFilter
	Entries []page.Entry
	// Newest and Older are addresses. Each is empty if there is no such page.
	Newest, Older string
	// Choices lead to the activity of each of the filter's Candidates.
	Choices []*page.Person
	// Cursor is where the stream of changes begins.
	Cursor string
}

func (p Pages) showActivity(v *page.Visit) error {
	// The cursor is read first, so that the stream tells of every change that the page lacks.
	start, err := api.ReadChangeCursor(v)
	if err != nil {
		return err
	}
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	filter, err := readFilter(v, c)
	if err != nil {
		return err
	}
	shown := &activityPage{activityFilter: filter, Cursor: start.ChangeCursor}
	for _, person := range filter.Candidates {
		link := activityAddress(v, "person", person.Id)
		choice := &page.Person{UserName: person.UserName, FriendlyName: person.FriendlyName, Link: link}
		if isDeleted(&person) {
			choice.FriendlyName = v.T("%s (deleted)", person.FriendlyName)
		}
		shown.Choices = append(shown.Choices, choice)
	}
	if !filter.IsUnclear {
		if err := p.readActivity(v, c, shown); err != nil {
			return err
		}
	}
	return v.Show(templates, page.View{Template: "activity", Title: v.T("Recent activity"), Section: "activity", Content: shown})
}

// source is a page of the changes, or of the events.
type source struct {
	entries []page.Entry
	cursors []string
	hasMore bool
	// after is the cursor of the last entry that was taken, on this page or an earlier one.
	after string
}

// readActivity merges a page of each source. It stops where one of them runs out but has more, since that one's next entry may be due.
func (p Pages) readActivity(v *page.Visit, c *page.Catalog, shown *activityPage) error {
	changes, events := &source{after: v.Query("after")}, &source{after: v.Query("afterEvent")}
	if changes.after != "" || events.after != "" {
		shown.Newest = activityAddress(v)
	}
	if v.Query("only") != onlyEvents {
		if err := p.readChanges(v, c, shown.input, changes); err != nil {
			return err
		}
	}
	if v.Query("only") != onlyChanges {
		if err := readEvents(v, c, shown.input, events); err != nil {
			return err
		}
	}
	for len(changes.entries)+len(events.entries) > 0 && len(shown.Entries) < activityPageSize {
		if changes.needsMore() || events.needsMore() {
			break
		}
		shown.Entries = append(shown.Entries, newer(changes, events).take())
	}
	if changes.hasMore || events.hasMore || len(changes.entries)+len(events.entries) > 0 {
		shown.Older = activityAddress(v, "after", changes.after, "afterEvent", events.after)
	}
	return nil
}

func (s *source) needsMore() bool {
	return len(s.entries) == 0 && s.hasMore
}

// newer returns the source whose next entry is the later one. At least one of them has an entry.
func newer(a, b *source) *source {
	if len(a.entries) == 0 || len(b.entries) > 0 && b.entries[0].At.After(a.entries[0].At) {
		return b
	}
	return a
}

func (s *source) take() page.Entry {
	next := s.entries[0]
	s.after, s.entries, s.cursors = s.cursors[0], s.entries[1:], s.cursors[1:]
	return next
}

func (p Pages) readChanges(v *page.Visit, c *page.Catalog, filter page.Input, into *source) error {
	read, err := api.ListChanges(v, activityPageSize, into.after, filter)
	if err != nil {
		return err
	}
	var changes []page.Recorded
	for _, edge := range read.Changes.Edges {
		changes, into.cursors = append(changes, edge.Node), append(into.cursors, edge.Cursor)
	}
	into.hasMore = read.Changes.PageInfo.HasNextPage
	into.entries, err = p.DescribeChanges(v, c, changes)
	return err
}

func readEvents(v *page.Visit, c *page.Catalog, filter page.Input, into *source) error {
	read, err := api.ListEvents(v, activityPageSize, into.after, filter, true)
	if err != nil {
		return err
	}
	var events []page.Event
	for _, edge := range read.SecurityLog.Edges {
		events, into.cursors = append(events, edge.Node), append(into.cursors, edge.Cursor)
	}
	into.hasMore = read.SecurityLog.PageInfo.HasNextPage
	into.entries, err = v.DescribeEvents(events)
	for i := range into.entries {
		into.entries[i].Lines = settingLines(v, c, events[i].Fields)
		for j := range into.entries[i].Lines {
			into.entries[i].Lines[j].IsFirst = events[i].Kind == "APP_CREATED" || events[i].Kind == "ACCOUNT_RECLAIMED"
		}
	}
	return err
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
