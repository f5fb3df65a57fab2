package console

import (
	"context"
	"errors"
	"io"
	"mime/multipart"
	"net/url"
)

// A list takes up to some ten megabytes while it is read and compared with its club.
const listsAtOnce, listsOfOneClub = 8, 2

// awaitPlaceForList waits as long as an operation may take.
func (v *visit) awaitPlaceForList() (leave func(), err error) {
	ctx, cancel := context.WithTimeout(v.r.Context(), v.Graph.Timeout)
	defer cancel()
	place := v.lists.Hold(func() string { return v.viewer.ClubId })
	return place.Release, place.Await(ctx, 1)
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
