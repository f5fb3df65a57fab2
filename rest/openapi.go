package rest

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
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
		// Relative to /help/openapi.json, so that it holds behind a path prefix.
		"servers":  []object{{"url": ".."}},
		"paths":    paths,
		"security": []object{{"bearer": []string{}}, {"password": []string{}}},
		"components": object{
			"schemas": d.schemas,
			"securitySchemes": object{
				"bearer":   object{"type": "http", "scheme": "bearer", "description": "The access_token of POST /Token."},
				"password": object{"type": "oauth2", "flows": object{"password": object{"tokenUrl": ".." + tokenPath, "scopes": object{}}}},
			},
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
	parameterSchemas = map[string]object{
		"userId": guidSchema, "clubId": guidSchema, "name": stringSchema, "code": stringSchema,
		"start": {"type": "integer", "minimum": 0}, "size": {"type": "integer", "minimum": 0},
	}
)

// description collects the schemas that operations refer to.
type description struct{ schemas object }

func parameter(name, in string) object {
	return object{"name": name, "in": in, "required": true, "schema": parameterSchemas[name], "example": parameterExamples[name]}
}

// operationID numbers a route's further paths.
func operationID(p pattern) string {
	i := slices.Index(p.paths, strings.TrimPrefix(p.path, apiPrefix))
	if i == 0 {
		return p.id
	}
	return p.id + strconv.Itoa(i+1)
}

func (d description) operation(p pattern) object {
	parameters := []object{}
	for _, segment := range p.segments {
		if name := strings.Trim(segment, "{}"); name != segment {
			parameters = append(parameters, parameter(name, "path"))
		}
	}
	for _, name := range p.query {
		parameters = append(parameters, parameter(name, "query"))
	}
	if p.versioned {
		parameters = append(parameters,
			object{"name": "If-Match", "in": "header", "schema": stringSchema, "description": "The ETag that the user must still have."},
			object{"name": "If-None-Match", "in": "header", "schema": stringSchema, "description": "An ETag that the user must not have."})
	}
	if p.heedsRetryKey {
		parameters = append(parameters,
			object{"name": "Idempotency-Key", "in": "header", "schema": stringSchema, "description": "A new one for each request, and the same for its retries."})
	}
	tag, _, _ := strings.Cut(strings.TrimPrefix(p.paths[0], "/"), "/")
	operation := object{
		"operationId": operationID(p), "summary": p.summary, "tags": []string{tag}, "parameters": parameters, "responses": d.responses(p),
	}
	if p.public {
		operation["security"] = []object{}
	}
	if p.body != nil {
		content := contentOf(d.reference(p.body))
		if p.path == tokenPath {
			content = object{}
		}
		content[formMediaType] = object{"schema": d.reference(p.body)}
		for mediaType, sent := range content {
			if sent, ok := sent.(object); ok && mediaType != "application/xml" {
				sent["example"] = bodyExamples[p.body]
			}
		}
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
	if p.versioned && p.method == http.MethodGet {
		responses["304"] = object{"description": http.StatusText(http.StatusNotModified)}
	}
	takesValues := strings.Contains(p.path, "{")
	for status, possible := range map[int]bool{
		http.StatusBadRequest:            p.body != nil || takesValues || p.query != nil,
		http.StatusUnauthorized:          !p.public,
		http.StatusForbidden:             !p.public && (p.method != http.MethodGet || p.answer == userOverview),
		http.StatusNotFound:              takesValues && p.answer != userPage,
		http.StatusPreconditionFailed:    p.versioned,
		http.StatusRequestEntityTooLarge: p.body != nil,
		http.StatusUnsupportedMediaType:  p.body != nil && p.path != tokenPath,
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
	if t == personDetails {
		schema["nullable"] = true
	}
	for name, example := range bodyExamples[t] { // From these, Swagger UI builds a form, and XML.
		if property, ok := properties[name].(object); ok && property["$ref"] == nil {
			property = maps.Clone(property)
			property["example"] = example
			properties[name] = property
		}
	}
	d.schemas[t.Name] = schema
	return object{"$ref": "#/components/schemas/" + t.Name}
}

func (d description) member(m wire.Member) object {
	switch m.Kind {
	case wire.Int:
		return object{"type": "integer", "format": "int32"}
	case wire.Long:
		return object{"type": "integer", "format": "int64"}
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
