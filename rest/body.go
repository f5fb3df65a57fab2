package rest

import (
	"net/http"

	"flsusers/internal/web"
	"flsusers/rest/wire"
)

// readRecord is readBody for a route that requires a body. It fails if the body is empty or null.
func (c *call) readRecord() (wire.Body, error) {
	body, err := c.readBody()
	if err == nil && body.Record == nil {
		err = fail(http.StatusBadRequest, "The request is invalid: its body is empty or null, and %s was expected.", c.body.Name)
	}
	return body, err
}

// readWholeRecord is like readRecord, but also fails if any member has a mistake.
// It is for routes that have no errors of their own to report together with those mistakes.
func (c *call) readWholeRecord() (wire.Record, error) {
	body, err := c.readRecord()
	if err != nil {
		return nil, err
	}
	return body.Record, c.refusal(body.Mistakes, nil)
}

// readBody decodes the request's body by its Content-Type. It fails only if the body as a whole cannot be read.
// Mistakes in single members are returned in the Body.
func (c *call) readBody() (wire.Body, error) {
	data, err := c.readBytes()
	if err != nil || len(data) == 0 {
		return wire.Body{}, err
	}
	name, label := contentType(c.r)
	format, known := formatOf(name)
	switch {
	case name == "":
		return wire.Body{}, fail(http.StatusUnsupportedMediaType, "The request contains an entity body but no Content-Type header. "+
			"The inferred media type 'application/octet-stream' is not supported for this resource.")
	case !known:
		return wire.Body{}, fail(http.StatusUnsupportedMediaType, "The request entity's media type '%.100s' is not supported for this resource.", name)
	}
	body, err := format.Read(data, label, c.body, c.parameter)
	if err != nil {
		return body, fail(http.StatusUnsupportedMediaType, "The request entity's character set is not supported. Send UTF-8.")
	}
	if body.Record == nil && len(body.Mistakes) > 0 {
		return body, c.refusal(body.Mistakes, nil)
	}
	return body, nil
}

func (c *call) readBytes() ([]byte, error) {
	data, refusal := web.ReadBody(c.w, c.r)
	if refusal != nil {
		return nil, fail(refusal.Status, "%s", refusal.Message)
	}
	c.sent = data
	return data, nil
}
