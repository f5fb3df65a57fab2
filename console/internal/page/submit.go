package page

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/url"

	"flsusers/internal/shelf"
	"flsusers/internal/web"
)

// This file takes every form past what people do with forms: they click twice, they cancel, and they come too late.

// Submissions remembers forms across replicas.
type Submissions = shelf.Store

// lastFormCookie changes with every form, and is never read. Chrome keeps pages for Back in spite of no-store, but only until
// a cookie changes. So even without scripts, Back shows what the form has stored, and not the page from before.
const lastFormCookie = "flsusers_last_form"

func (v *Visit) submit(r Route) error {
	if err := v.readForm(); err != nil {
		return err
	}
	if web.IsTooLongToFollow(v.Next()) { // Before anything is done that could then lead nowhere.
		return errTooLongToFollow
	}
	// A second click makes the browser hang up on the first, which must not stop half way.
	v.Request = v.Request.WithContext(context.WithoutCancel(v.Request.Context()))
	v.FormPath = v.formPage(r)
	switch {
	case v.FormPath != "" && v.Form.Has(ResumeField):
		return v.SignInAgain(v)
	case v.FormPath != "" && v.Form.Has(cancelField):
		r.Serve = func(v *Visit) error { return v.ReturnToForm(v.FormPath, v.Form) }
		v.Form.Del(onceField)
	case v.FormPath != "":
		v.SetCookie(lastFormCookie, rand.Text())
	}
	err := v.once(r)
	if errors.Is(err, ErrSignedOut) && v.FormPath != "" {
		return v.SignInAgain(v)
	}
	return err
}

func (v *Visit) readForm() error {
	body, refusal := web.ReadBody(v.Response, v.Request)
	if refusal != nil {
		return Fail(refusal.Status, refusal.Message)
	}
	var err error
	_, parameters, _ := mime.ParseMediaType(v.Request.Header.Get("Content-Type"))
	if boundary := parameters["boundary"]; boundary != "" {
		err = v.readParts(multipart.NewReader(bytes.NewReader(body), boundary))
	} else {
		v.Form, err = url.ParseQuery(string(body))
	}
	if err != nil {
		return ErrBadRequest
	}
	return nil
}

// readParts reads a form with a file. The file's content becomes the value of its field.
func (v *Visit) readParts(parts *multipart.Reader) error {
	v.Form = url.Values{}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		v.Form.Add(part.FormName(), string(content))
	}
}
