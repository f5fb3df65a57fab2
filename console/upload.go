package console

import (
	"errors"
	"io"
	"mime/multipart"
	"net/url"
	"time"

	"flsusers/console/internal/api"
)

const (
	// uploadsAtOnce bounds the files in memory.
	uploadsAtOnce = 8
	uploadWait    = time.Second
)

// admitUpload waits for a place. Only an administrator needs one, so that no stranger can keep them all.
// Anyone else's file is never parsed, and costs what any other body does.
func (v *visit) admitUpload() (leave func(), err error) {
	read, err := api.ReadViewer(v)
	if err != nil || !read.Viewer.IsAdministrator {
		return func() {}, nil //nolint:nilerr // The form meets the same error later, once it can be given back.
	}
	return v.awaitUploadPlace()
}

func (v *visit) awaitUploadPlace() (leave func(), err error) {
	select {
	case v.uploads <- struct{}{}:
		return func() { <-v.uploads }, nil
	case <-time.After(uploadWait):
		return nil, errUnavailable
	}
}

func (v *visit) readParts(parts *multipart.Reader) error {
	v.form = url.Values{}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		switch {
		case err != nil:
			return err
		case part.FileName() != "":
			v.upload = content
		default:
			v.form.Add(part.FormName(), string(content))
		}
	}
}
