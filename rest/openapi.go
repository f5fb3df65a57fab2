package rest

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"

	"flsusers/rest/wire"
)

type object = map[string]any

// OpenAPI describes the legacy routes. It is made from the tables that serve them.
func OpenAPI(version string) ([]byte, error) {
	d := description{schemas: object{"Error": errorSchema}}
	paths := map[string]object{}
	for _, p := range patterns {
		if paths[p.path] == nil {
			paths[p.path] = object{}
		}
		paths[p.path][strings.ToLower(p.method)] = d.operation(p)
	}
	return json.MarshalIndent(object{
		"openapi": "3.0.3",
		"info": object{
			"title": "FLS users: legacy API", "version": version,
			"description": "Each route is translated into the GraphQL API at /graphql, which new clients should use. " +
				"Paths ignore letter case. A POST with X-HTTP-Method-Override is the PUT, DELETE or HEAD that it names.",
		},
		"paths":    paths,
		"security": []object{{"bearer": []string{}}},
		"components": object{
			"schemas":         d.schemas,
			"securitySchemes": object{"bearer": object{"type": "http", "scheme": "bearer", "description": "The access_token of POST /Token."}},
		},
	}, "", "  ")
}

var (
	stringSchema = object{"type": "string"}
	// Not format: uuid, which the fixed role ids would fail.
	guidSchema  = object{"type": "string", "pattern": "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$", "example": zeroGUID}
	errorSchema = object{
		"type": "object", "required": []string{"Message"}, "additionalProperties": false, "xml": object{"name": "Error"},
		"properties": object{
			"Message":    stringSchema,
			"ModelState": object{"type": "object", "additionalProperties": object{"type": "array", "items": stringSchema}},
		},
	}
	pathSchemas = map[string]object{
		"userId": guidSchema, "clubId": guidSchema, "name": stringSchema,
		"start": {"type": "integer", "minimum": 0}, "size": {"type": "integer", "minimum": 0},
	}
)

// description collects the schemas that operations refer to.
type description struct{ schemas object }

func (d description) operation(p pattern) object {
	parameters := []object{}
	for _, segment := range p.segments {
		if name := strings.Trim(segment, "{}"); name != segment {
			parameters = append(parameters, object{"name": name, "in": "path", "required": true, "schema": pathSchemas[name]})
		}
	}
	if p.versioned {
		parameters = append(parameters, object{
			"name": "If-Match", "in": "header", "schema": stringSchema, "description": "The ETag that the user must still have.",
		})
	}
	tag, _, _ := strings.Cut(strings.TrimPrefix(p.paths[0], "/"), "/")
	operation := object{"summary": p.summary, "tags": []string{tag}, "parameters": parameters, "responses": d.responses(p)}
	if p.public {
		operation["security"] = []object{}
	}
	if p.body != nil {
		content := contentOf(d.reference(p.body))
		if p.path == tokenPath {
			content = object{}
		}
		content[formMediaType] = object{"schema": d.reference(p.body)}
		operation["requestBody"] = object{"required": p.body != pageRequest, "content": content}
	}
	return operation
}

func (d description) responses(p pattern) object {
	success := object{"description": "Done."}
	if p.list {
		success["content"] = contentOf(object{
			"type": "array", "items": d.reference(p.answer), "xml": object{"name": "ArrayOf" + p.answer.Name, "wrapped": true},
		})
	} else if p.answer != nil {
		success["content"] = contentOf(d.reference(p.answer))
	}
	if p.answer == userDetails {
		success["headers"] = object{"ETag": object{"schema": stringSchema, "required": true, "description": "The user's version, for If-Match."}}
	}
	responses := object{"200": success}
	takesValues := strings.Contains(p.path, "{")
	for status, possible := range map[int]bool{
		http.StatusBadRequest:            p.body != nil || takesValues,
		http.StatusUnauthorized:          !p.public,
		http.StatusForbidden:             !p.public && (p.method != http.MethodGet || p.answer == userOverview),
		http.StatusNotFound:              takesValues && p.answer != userPage,
		http.StatusPreconditionFailed:    p.versioned,
		http.StatusRequestEntityTooLarge: p.body != nil,
		http.StatusUnsupportedMediaType:  p.body != nil && !p.public,
		http.StatusServiceUnavailable:    true,
	} {
		schema := object{"$ref": "#/components/schemas/Error"}
		if p.path == tokenPath && status == http.StatusBadRequest {
			schema = d.reference(tokenError)
		}
		if possible {
			responses[strconv.Itoa(status)] = object{"description": http.StatusText(status), "content": contentOf(schema)}
		}
	}
	return responses
}

func contentOf(schema object) object {
	return object{"application/json": object{"schema": schema}, "application/xml": object{"schema": schema}}
}

func (d description) reference(t *wire.Type) object {
	schema, properties := object{"type": "object", "xml": object{"name": t.Name}}, object{}
	var required []string
	for _, m := range t.Members {
		properties[m.Name] = d.member(m)
		if m.Required {
			required = append(required, m.Name)
			schema["required"] = required
		}
	}
	schema["properties"] = properties
	d.schemas[t.Name] = schema
	return object{"$ref": "#/components/schemas/" + t.Name}
}

func (d description) member(m wire.Member) object {
	switch m.Kind {
	case wire.Int:
		return object{"type": "integer", "format": "int32"}
	case wire.Bool:
		return object{"type": "boolean"}
	case wire.GUID:
		return guidSchema
	case wire.Date:
		return object{"type": "string", "format": "date-time"}
	case wire.GUIDList:
		item := object{"allOf": []object{guidSchema}, "xml": object{"name": "guid"}}
		return object{"type": "array", "items": item, "xml": object{"wrapped": true}}
	case wire.Dictionary:
		return object{"type": "object", "additionalProperties": stringSchema, "example": object{"UserName": "asc"}}
	case wire.Object:
		return d.reference(m.Of)
	case wire.ObjectList:
		return object{"type": "array", "items": d.reference(m.Of), "xml": object{"wrapped": true}}
	default:
		return stringSchema
	}
}
