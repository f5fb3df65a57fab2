package limits

import (
	"slices"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

// A field costs 1 for each object that it is written for. These are the exceptions.
const (
	// statementCost is the cost of a field that queries the database, which it does once for a whole page.
	statementCost     = 400
	introspectionCost = 2
	// repeatedTextCost is the cost of selecting a text of unlimited length again, such as under another alias.
	repeatedTextCost = 4000
	// Each value in a variable costs sentValueCost, and a string costs 1 more for each bytesPerCost bytes.
	sentValueCost = 2
	bytesPerCost  = 50
	// ceiling keeps products from overflowing.
	ceiling = 1 << 40
)

// defaultPageSizes lists the paginated fields, each with its page size if the query gives none.
var defaultPageSizes = map[string]int64{
	"users": DefaultPage, "changes": DefaultPage, "changesSince": DefaultPage, "securityLog": DefaultPage, "history": DefaultHistoryPage,
}

// fieldsWithOwnQuery are the fields that query the database, besides the root fields and the paginated fields.
var fieldsWithOwnQuery = []string{
	"deliveries", "lastInvitation", "hasOpenInvitation", "sessions", "recoveryCodesLeft", "isAddressProved", "addressProof",
	"mailTrouble", "signInsRecordedSince", "webhooksInTrouble", "appsInTrouble", "lastBackupAt", "isBackupOverdue", "alertTroubles",
}

// listSizes estimates the lists that have no page size.
var listSizes = map[string]int64{
	"Query.roles": 20, "Query.clubs": 500, "Query.webhooks": 100, "Query.apps": 100, "Query.myApps": 100,
	"User.roles": account.UsualRoles, "User.deliveries": 20, "User.sessions": 20, "UserChange.fields": 4, "UsersPayload.users": 500,
	"SyncUsersPayload.created": 2000, "SyncUsersPayload.updated": 2000, "SyncUsersPayload.leavers": 2000,
	"SyncUsersPayload.addressesKept": 2000, "SyncUsersPayload.suspended": 2000,
	"UndoChangesPayload.users": 2000, "Query.exposedUsers": 500, "SecurityEvent.fields": 4,
	"__Schema.types": 60, "__Schema.directives": 6, "__Directive.args": 2, "__Field.args": 2,
	"__Type.fields": 6, "__Type.inputFields": 2, "__Type.enumValues": 2,
}

// meter walks an operation's selections and adds up their cost.
type meter struct {
	*selectionsMeasure
	schema    *ast.Schema
	operation *graphql.OperationContext
	// hasVariablePage is set if a variable gives the size of a page.
	hasVariablePage bool
}

// scope describes the position in the operation that the meter has reached.
type scope struct {
	at    *fieldPath
	depth int
	// objects is how many objects each field here is written for.
	objects int64
	// pageSize is the page size of the enclosing connection, if there is one.
	pageSize int64
	// texts counts how often each long text is selected, within the nearest enclosing field that queries the database.
	texts map[string]int64
	// isInRoles is set within a list of roles. Roles count as long text, since the list may be much longer than the cost assumes.
	isInRoles bool
}

func (m *meter) measureObject(object *ast.Definition, selections ast.SelectionSet, in scope) {
	in.depth++
	m.depth = max(m.depth, in.depth)
	if in.depth > MaxDepth {
		return
	}
	var satisfies []string // For an interface it stays nil, which collects the fragments of every possible type.
	if object.Kind == ast.Object {
		satisfies = append([]string{object.Name}, object.Interfaces...)
	}
	for _, field := range graphql.CollectFields(m.operation, selections, satisfies) {
		m.measureField(field, in)
	}
}

func (m *meter) measureField(field graphql.CollectedField, in scope) {
	parent := field.ObjectDefinition.Name
	_, isConnection := defaultPageSizes[field.Name]
	isConnection = isConnection && !strings.HasSuffix(parent, "Payload")
	asksDatabase := isConnection || slices.Contains(fieldsWithOwnQuery, field.Name) || in.depth == 1 && field.Name != "__typename"

	m.readsHistoryValues = m.readsHistoryValues || parent == "FieldChange"
	cost := in.objects
	switch {
	case asksDatabase:
		cost += statementCost - 1
		in.texts = map[string]int64{}
	case strings.HasPrefix(parent, "__"):
		cost *= introspectionCost
	case in.isInRoles || field.Name == "roleIds":
		m.countCopy(in, field)
	case isLongText(parent, field.Name):
		if m.countCopy(in, field) > 1 {
			cost += repeatedTextCost
		}
	}
	if isConnection { // A connection's rows are read whichever of their fields are selected.
		in.pageSize = m.pageSize(field.Field)
		cost += in.objects * in.pageSize
	}
	m.Cost = min(m.Cost+cost, ceiling)
	if cost > m.highestCost {
		m.costliest, m.highestCost = &fieldPath{in.at, field.Alias}, cost
	}
	if asksDatabase && len(field.Arguments) > 0 {
		m.calls = append(m.calls, call{at: &fieldPath{in.at, field.Alias}, cost: cost, objects: in.objects, arguments: field.Arguments})
	}
	if len(field.Selections) == 0 {
		return
	}

	items := max(listSizes[parent+"."+field.Name], 1)
	if field.Name == "nodes" || field.Name == "edges" || field.Name == "events" {
		items = in.pageSize
	}
	in.at = &fieldPath{in.at, field.Alias}
	in.isInRoles = in.isInRoles || field.Name == "roles" || field.Name == "grantableRoles"
	in.objects = min(in.objects*items, ceiling/MaxCost)
	m.measureObject(m.schema.Types[field.Definition.Type.Name()], field.Selections, in)
}

// countCopy records one more selection of a long text, and returns how many there have been.
func (m *meter) countCopy(in scope, field graphql.CollectedField) int64 {
	text := field.ObjectDefinition.Name + "." + field.Name
	in.texts[text]++
	m.TextCopies = max(m.TextCopies, in.texts[text])
	return in.texts[text]
}

func isLongText(parent, field string) bool {
	return field == "remarks" || parent == "FieldChange" && (field == "before" || field == "after")
}

// pageSize returns the page size that a field asks for, or its default. It clamps a size that is out of range,
// and leaves refusing it to the resolver.
func (m *meter) pageSize(field *ast.Field) int64 {
	for _, argument := range field.Arguments {
		if argument.Name != "first" && argument.Name != "last" {
			continue
		}
		m.hasVariablePage = m.hasVariablePage || argument.Value.Kind == ast.Variable
		value, _ := argument.Value.Value(m.operation.Variables) // Package document has checked the value.
		if size, err := model.UnmarshalInt(value); err == nil {
			return min(max(int64(size), 1), MaxPageSize)
		}
	}
	return defaultPageSizes[field.Name]
}
