package rest

import (
	"cmp"
	"fmt"
	"strings"

	"flsusers/graph/model"
	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

// eventTypes holds the actions that are not Modified.
var eventTypes = map[api.UserAction]string{"CREATED": "Added", "DELETED": "SoftDeleted", "RESTORED": "UnDeleted"}

func listAuditLogs(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	return c.streamList(func(after string) ([]wire.Record, model.PageInfo, error) {
		read, err := api.ListHistory(c, id, after)
		if err != nil || read.User == nil {
			return nil, model.PageInfo{}, cmp.Or[error](err, errNoUser)
		}
		return recordsOf(read.User.History.Nodes, auditRecord), read.User.History.PageInfo, nil
	})
}

func listAllAuditLogs(c *call) error {
	return c.streamList(func(after string) ([]wire.Record, model.PageInfo, error) {
		read, err := api.ListChanges(c, after)
		return recordsOf(read.Changes.Nodes, auditRecord), read.Changes.PageInfo, err
	})
}

func auditRecord(change api.Change) wire.Record {
	properties := []wire.Record{}
	for _, field := range change.Fields {
		if member := memberOf(field.Field); member != "" { // The legacy types know no newer field.
			properties = append(properties, wire.Record{"PropertyName": member, "OriginalValue": asText(field.Before), "NewValue": asText(field.After)})
		}
	}
	return wire.Record{
		// Changes have no number of their own. This one rises, and is small enough for JavaScript.
		"AuditLogId": change.At.UnixMicro(),
		// Without a zone, because the web client appends one.
		"EventDateTime":   change.At.UTC().Format("2006-01-02T15:04:05.9999999"),
		"UserName":        orNull(change.ActorUserName),
		"EventTypeName":   cmp.Or(eventTypes[change.Action], "Modified"),
		"EntityName":      "User",
		"RecordId":        change.UserId,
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
