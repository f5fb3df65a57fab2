package rest

import (
	"net/http"
	"strconv"

	"flsusers/graph/model"
	"flsusers/internal/budget"
	"flsusers/internal/charset"
	"flsusers/rest/wire"
)

func (c *call) writeRecord(record wire.Record) error {
	return c.write(http.StatusOK, c.reply.format.Append(make([]byte, 0, 2048), c.answer, record), true)
}

func (c *call) writeNull() error {
	return c.write(http.StatusOK, c.reply.format.AppendNull(nil, c.answer), true)
}

// writeList writes one part of a list.
func (c *call) writeList(records []wire.Record, last bool) error {
	return c.write(http.StatusOK, c.reply.format.AppendList(nil, c.answer, records, !c.answered, last), last)
}

// streamList sends each page of a list as soon as it is read, so a list of any length takes only the memory of one page.
func (c *call) streamList(readPage func(after string) ([]wire.Record, model.PageInfo, error)) error {
	after := ""
	for {
		records, page, err := readPage(after)
		if err != nil {
			return err
		}
		last := !page.HasNextPage || c.method == http.MethodHead
		if err := c.writeList(records, last); err != nil || last {
			return err
		}
		if err := budget.From(c.r.Context()).NextPart(c.r.Context()); err != nil {
			return err
		}
		after = *page.EndCursor
	}
}

// write sends one part of a response, in the negotiated character set.
// With the first part it also sends the status and the headers.
func (c *call) write(status int, part []byte, last bool) error {
	header, label := c.w.Header(), "utf-8"
	if c.reply.utf16 {
		label = "utf-16"
		if !c.answered {
			part = append([]byte("\uFEFF"), part...)
		}
		part = charset.UTF16(part)
	}
	if c.method == http.MethodHead && c.r.Method != http.MethodHead {
		part = nil // This HEAD is a POST with a method override, so net/http would not drop the body.
	}
	if !c.answered {
		c.answered = true
		header.Set("Content-Type", c.reply.name+"; charset="+label)
		if c.reply.format == wire.JSONInHTML {
			header.Set("Content-Security-Policy", "default-src 'none'; sandbox")
		}
		if c.method == http.MethodGet || c.method == http.MethodHead {
			forbidCaching(header)
		}
		if last {
			header.Set("Content-Length", strconv.Itoa(len(part)))
		}
		c.w.WriteHeader(status)
	}
	_, err := c.w.Write(part)
	return err
}

func forbidCaching(header http.Header) {
	header.Set("Cache-Control", "no-cache, no-store")
	header.Set("Pragma", "no-cache")
	header.Set("Expires", "-1")
}
