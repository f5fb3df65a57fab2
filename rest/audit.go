package rest

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"time"

	"flsusers/rest/wire"
)

// These ask for pages so small that the longest remarks keep them under the limit on an answer.
const (
	changesFields = `{ nodes { userId action at actorUserName fields { field before after } } pageInfo { hasNextPage endCursor } }`
	historyQuery  = `query($id: UUID!, $after: Cursor) {
		user(id: $id, includeDeleted: true) { history(first: 15, after: $after) ` + changesFields + ` }
	}`
	changesQuery = `query($after: Cursor) { changes(first: 15, after: $after) ` + changesFields + ` }`
)

type changesPage struct {
	Nodes    []userChange
	PageInfo pageInfo
}

type userChange struct {
	UserID, Action string
	At             time.Time
	ActorUserName  any
	Fields         []struct {
		Field         string
		Before, After any
	}
}

// eventTypes holds the actions that are not Modified.
var eventTypes = map[string]string{"CREATED": "Added", "DELETED": "SoftDeleted", "RESTORED": "UnDeleted"}

func listAuditLogs(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	return c.streamAuditLogs(func(after any) (changesPage, error) {
		var data struct {
			User *struct{ History changesPage }
		}
		if err := c.run(historyQuery, variables{"id": id, "after": after}, &data); err != nil {
			return changesPage{}, err
		}
		if data.User == nil {
			return changesPage{}, errNoUser
		}
		return data.User.History, nil
	})
}

func listAllAuditLogs(c *call) error {
	return c.streamAuditLogs(func(after any) (changesPage, error) {
		var data struct{ Changes changesPage }
		err := c.run(changesQuery, variables{"after": after}, &data)
		return data.Changes, err
	})
}

func (c *call) streamAuditLogs(readPage func(after any) (changesPage, error)) error {
	var after any
	for {
		page, err := readPage(after)
		if err != nil {
			return err
		}
		var logs []wire.Record
		for _, change := range page.Nodes {
			logs = append(logs, change.auditLog())
		}
		last := !page.PageInfo.HasNextPage || c.method == http.MethodHead
		if err := c.writeList(logs, last); err != nil || last {
			return err
		}
		after = page.PageInfo.EndCursor
	}
}

func (change userChange) auditLog() wire.Record {
	properties := []wire.Record{}
	for _, field := range change.Fields {
		properties = append(properties, wire.Record{
			"PropertyName": memberOf(field.Field), "OriginalValue": asText(field.Before), "NewValue": asText(field.After),
		})
	}
	return wire.Record{
		// Changes have no number of their own. This one rises, and is small enough for JavaScript.
		"AuditLogId": change.At.UnixMicro(),
		// Without a zone, because the web client appends one.
		"EventDateTime":   change.At.UTC().Format("2006-01-02T15:04:05.9999999"),
		"UserName":        change.ActorUserName,
		"EventTypeName":   cmp.Or(eventTypes[change.Action], "Modified"),
		"EntityName":      "User",
		"RecordId":        change.UserID,
		"PropertyChanges": properties,
	}
}

// asText spells a value as .NET would. Null stays null.
func asText(value any) any {
	switch value := value.(type) {
	case bool:
		if value {
			return "True"
		}
		return "False"
	case float64:
		return fmt.Sprintf("%.0f", value)
	case []any:
		ids := make([]string, len(value))
		for i, id := range value {
			ids[i] = fmt.Sprint(id)
		}
		return strings.Join(ids, ", ")
	}
	return value
}
