package console

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"flsusers/internal/web"
)

// This file takes every form past what people do with forms: they click twice, and they come back after the session has ended.

// Submissions remembers forms across replicas.
type Submissions interface {
	// Once runs work, unless the sender's last form was the same one. Then it returns what work gave that time, if that was not empty.
	Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error)
}

// onceField holds a random text that is new on each page. A form that comes again with the same one is a repeat.
const onceField = "once"

func (v *visit) submit(r route) error {
	if err := v.readForm(); err != nil {
		return err
	}
	// A second click makes the browser hang up on the first, which must not stop half way.
	v.r = v.r.WithContext(context.WithoutCancel(v.r.Context()))
	var err error
	switch {
	case r.showTyped != nil && v.form.Has(resumeField):
		return v.resume(r)
	case r.showTyped != nil && v.form.Has(cancelField):
		err = v.open(r.access, r.showTyped)
	default:
		err = v.once(func() error { return v.open(r.access, r.serve) })
	}
	if errors.Is(err, errSignedOut) && r.showTyped != nil {
		return v.askToSignInAgain(v.form, "", nil)
	}
	return err
}

func (v *visit) readForm() error {
	body, refusal := web.ReadBody(v.w, v.r)
	if refusal != nil {
		return &failure{refusal.Status, refusal.Message}
	}
	var err error
	v.form, err = url.ParseQuery(string(body))
	if err != nil {
		return errBadRequest
	}
	return nil
}

// once leads a repeat to where the first form led. A form that led nowhere was refused, and its repeat is tried like a new one.
func (v *visit) once(serve func() error) error {
	key := v.form.Get(onceField)
	if key == "" || v.Submissions == nil {
		return serve()
	}
	hasServed := false
	var served error
	location, err := v.Submissions.Once(v.r.Context(), cmp.Or(v.token, key), v.r.URL.Path+"?"+v.form.Encode(), func() string {
		hasServed = true
		served = serve()
		return v.w.Header().Get("Location")
	})
	if hasServed {
		return served
	}
	if err != nil {
		v.Graph.Log.Warn("a console form was not taken", "error", err)
		return errUnavailable
	}
	v.w.Header().Set("Location", location)
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}

// carried are hidden fields that send a form's values on, each with the prefix. Passwords are never written into a page.
func carried(values url.Values, prefix string) []*field {
	var fields []*field
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if slices.Contains([]string{onceField, cancelField, "password", "oldPassword", "newPassword", "repeated"}, name) {
			continue
		}
		for _, value := range values[name] {
			fields = append(fields, &field{Name: prefix + name, Kind: hiddenKind, Value: value})
		}
	}
	return fields
}

// The sign-in after a session has ended is sent to the address of the form that it interrupted, with that form's values.
const (
	resumeField = "resume"
	typedPrefix = "typed."
)

func (v *visit) askToSignInAgain(typed url.Values, userName string, errs []userError) error {
	v.viewer = nil
	f := v.signInForm(userName, &field{Name: resumeField, Kind: hiddenKind})
	v.report(f, errs)
	f.Fields = append(f.Fields, carried(typed, typedPrefix)...)
	v.reminder = v.t("Your session has ended, so nothing was saved. Sign in again, and what you typed comes back.")
	return v.showSignInForm(f, v.ownAddress())
}

// resume signs in, and shows the interrupted form as it was typed. It does not send that form, since someone else may have signed in.
func (v *visit) resume(r route) error {
	typed := url.Values{}
	for name, values := range v.form {
		if plainName, isTyped := strings.CutPrefix(name, typedPrefix); isTyped {
			typed[plainName] = values
		}
	}
	errs, err := v.startSession()
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		return v.askToSignInAgain(typed, v.form.Get("userName"), errs)
	}
	v.form = typed
	v.reminder = v.t("You are signed in again. Nothing has been saved yet, so please press the button once more.")
	return v.open(r.access, r.showTyped)
}
