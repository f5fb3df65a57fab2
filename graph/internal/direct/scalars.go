package direct

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/model"
)

var (
	text    = scalar(writeText)
	integer = scalar(writeInteger)
	id      = scalar(marshaled(model.MarshalUUID))
	boolean = scalar(marshaled(graphql.MarshalBoolean))
	moment  = scalar(marshaled(model.MarshalDateTime))
	json    = scalar(marshaled(model.MarshalJSON))
)

// scalar plans a value that has no selection.
func scalar[T any](write writer[T]) plan[T] {
	return func(*planner, graphql.CollectedField) writer[T] { return write }
}

// marshaled writes with the marshaler that the generated code uses, which costs an allocation or two.
func marshaled[T any](marshal func(T) graphql.Marshaler) writer[T] {
	return func(w *bytes.Buffer, value T) { marshal(value).MarshalGQL(w) }
}

func writeText(w *bytes.Buffer, text string) {
	if strings.ContainsFunc(text, mayNeedEscape) {
		graphql.MarshalString(text).MarshalGQL(w)
		return
	}
	w.WriteByte('"')
	w.WriteString(text)
	w.WriteByte('"')
}

func mayNeedEscape(r rune) bool {
	return r < ' ' || r > '~' || r == '"' || r == '\\'
}

func writeInteger(w *bytes.Buffer, n int32) {
	w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(n), 10))
}
