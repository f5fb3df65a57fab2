package graph

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"time"

	genqlient "github.com/Khan/genqlient/graphql"

	"flsusers/internal/account"
	"flsusers/internal/texts"
)

// Client runs the operations that genqlient generates, in this process and exactly as /graphql would.
type Client struct {
	Service *Service
	// Authorization is the caller's Authorization header.
	Authorization string
	// IsLegacy makes the history record that a change came through the legacy routes.
	IsLegacy bool
	// IsHardened applies the rules of --harden that concern the caller's own account and new passwords, even without that flag.
	IsHardened bool
	// Locale, such as fr, is the language of the response's texts. If it is empty, they are in the caller's own language.
	Locale string
	// UserAgent is the caller's User-Agent header. A sign-in names its device after it.
	UserAgent string
}

// MakeRequest runs one operation and decodes its data into response.
// If the operation has top-level errors, it returns the first, and CodeOf returns that error's code.
func (c Client) MakeRequest(ctx context.Context, request *genqlient.Request, response *genqlient.Response) error {
	door := account.GraphQL
	if c.IsLegacy {
		door = account.REST
	}
	who := c.Service.bearer(c.Authorization, door)
	if c.IsHardened {
		who.IsHardened, who.HeedsForcedChange = true, true
	}
	variables, _ := asVariable(request.Variables).(map[string]any)
	ctx = withOrigin(ctx, origin{userAgent: c.UserAgent, language: texts.Find(c.Locale), takesShortPages: true})
	answer := c.Service.execute(withCredentials(ctx, who), request.Query, variables)
	if len(answer.Errors) > 0 {
		code, _ := answer.Errors[0].Extensions["code"].(string)
		return &codedError{code, answer.Errors[0].Message}
	}
	return json.Unmarshal(answer.Data, response.Data)
}

type codedError struct{ code, message string }

func (e *codedError) Error() string { return e.message }

// CodeOf returns the code of an error from a Client, or "" if it has none.
func CodeOf(err error) string {
	if refusal, isCoded := errors.AsType[*codedError](err); isCoded {
		return refusal.code
	}
	return ""
}

// asVariable converts a Go value to the maps and slices that encoding it as JSON and decoding it again would give.
// A real round trip would be slower, and would replace bytes that are not UTF-8 before the rules could refuse them.
func asVariable(given any) any {
	value := reflect.Indirect(reflect.ValueOf(given))
	switch value.Kind() {
	case reflect.Invalid:
		return nil
	case reflect.String:
		return value.String()
	case reflect.Slice:
		items := make([]any, value.Len())
		for i := range items {
			items[i] = asVariable(value.Index(i).Interface())
		}
		return items
	case reflect.Map:
		object := make(map[string]any, value.Len())
		for name, member := range value.Seq2() {
			object[name.String()] = asVariable(member.Interface())
		}
		return object
	case reflect.Struct:
		if moment, isTime := reflect.TypeAssert[time.Time](value); isTime {
			return moment.Format(time.RFC3339Nano)
		}
		object := make(map[string]any, value.NumField())
		for field, member := range value.Fields() {
			name, omitsZero := strings.CutSuffix(field.Tag.Get("json"), ",omitempty")
			if !omitsZero || !member.IsZero() {
				object[name] = asVariable(member.Interface())
			}
		}
		return object
	}
	return value.Interface()
}
