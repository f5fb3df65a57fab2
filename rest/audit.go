package rest

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"flsusers/rest/wire"
)

// historyQuery asks for pages so small that the longest remarks keep them under the limit on an answer.
const historyQuery = `query($id: UUID!, $after: Cursor) {
	user(id: $id, includeDeleted: true) {
		history(first: 15, after: $after) {
			nodes { action at actorUserName fields { field before after } }
			pageInfo { hasNextPage endCursor }
		}
	}
}`

type userChange struct {
	Action        string
	At            time.Time
	ActorUserName any
	Fields        []struct {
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
	vars := variables{"id": id}
	for {
		var data struct {
			User *struct {
				History struct {
					Nodes    []userChange
					PageInfo pageInfo
				}
			}
		}
		if err := c.run(historyQuery, vars, &data); err != nil {
			return err
		}
		if data.User == nil {
			return errNoUser
		}
		page := data.User.History
		var logs []wire.Record
		for _, change := range page.Nodes {
			logs = append(logs, change.auditLog(id))
		}
		last := !page.PageInfo.HasNextPage
		if err := c.writeList(logs, last); err != nil || last {
			return err
		}
		vars["after"] = page.PageInfo.EndCursor
	}
}

func (change userChange) auditLog(userID string) wire.Record {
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
		"RecordId":        userID,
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
