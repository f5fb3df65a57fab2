package wire

import (
	"strconv"
)

// Append writes a record.
func (f Format) Append(b []byte, t *Type, record Record) []byte {
	if f == XML {
		return appendXMLRecord(b, t, record, rootAttributes(t))
	}
	return f.appendJSONRecord(b, t, record)
}

// AppendNull writes the absence of a record.
func (f Format) AppendNull(b []byte, t *Type) []byte {
	if f == XML {
		return appendElement(b, t.Name, nilAttribute+rootAttributes(t), func(b []byte) []byte { return b })
	}
	return append(b, "null"...)
}

// AppendList writes one part of a list, so that a long one need not be in memory at once.
// Only the last part may be empty.
func (f Format) AppendList(b []byte, t *Type, records []Record, first, last bool) []byte {
	if f == XML {
		return appendXMLList(b, t, records, first, last)
	}
	return f.appendJSONList(b, t, records, first, last)
}

// Error is Web API's HttpError.
type Error struct {
	Message    string
	ModelState []ModelError
}

// ModelError holds the messages under one key of ModelState.
type ModelError struct {
	Key      string
	Messages []string
}

// AppendError writes an error.
func (f Format) AppendError(b []byte, e Error) []byte {
	if f == XML {
		return appendXMLError(b, e)
	}
	return f.appendJSONError(b, e)
}

// appendScalar writes a number or a boolean, which look the same in every format.
func appendScalar(b []byte, value any) []byte {
	switch v := value.(type) {
	case bool:
		return strconv.AppendBool(b, v)
	case int:
		return strconv.AppendInt(b, int64(v), 10)
	case int32:
		return strconv.AppendInt(b, int64(v), 10)
	case int64:
		return strconv.AppendInt(b, v, 10)
	case float64:
		return strconv.AppendInt(b, int64(v), 10)
	}
	return b
}
