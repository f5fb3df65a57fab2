package console

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"mime"
	"mime/multipart"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/internal/web"
)

// This file takes every form past what people do with forms: they click twice, they cancel, and they come too late.

// Submissions remembers forms across replicas.
type Submissions interface {
	// Once runs work, unless the sender's last form was the same one. Then it returns what work gave that time, if that was not empty.
	Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error)
	// Outcome returns what Once has remembered, or "" if that was not the sender's last form.
	Outcome(ctx context.Context, sender, form string) (string, error)
}

// onceField holds a random text that is new on each page. A form that comes again with the same one is a repeat.
const onceField = "once"

func (v *visit) submit(r route) error {
	if err := v.readForm(); err != nil {
		return err
	}
	if web.IsTooLongToFollow(v.next()) { // Before anything is done that could then lead nowhere.
		return errTooLongToFollow
	}
	// A second click makes the browser hang up on the first, which must not stop half way.
	v.r = v.r.WithContext(context.WithoutCancel(v.r.Context()))
	v.formPath = v.formPage(r)
	switch {
	case v.formPath != "" && v.form.Has(resumeField):
		return v.resume()
	case v.formPath != "" && v.form.Has(cancelField):
		r.serve = func(v *visit) error { return v.returnToForm(v.formPath, v.form) }
		v.form.Del(onceField)
	}
	err := v.once(r)
	if errors.Is(err, errSignedOut) && v.formPath != "" {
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
	_, parameters, _ := mime.ParseMediaType(v.r.Header.Get("Content-Type"))
	if boundary := parameters["boundary"]; boundary != "" {
		err = v.readParts(multipart.NewReader(bytes.NewReader(body), boundary))
	} else {
		v.form, err = url.ParseQuery(string(body))
	}
	if err != nil {
		return errBadRequest
	}
	return nil
}

// secretOutcome marks an outcome that is the page's secret, and not where the form led.
const secretOutcome = "secret "

// once leads a repeat to where the first form led. A form that led nowhere was refused, and its repeat is tried like a new one.
func (v *visit) once(r route) error {
	key := v.form.Get(onceField)
	if key == "" {
		return v.open(r.access, r.serve)
	}
	hasServed := false
	var served error
	outcome, err := v.remember(cmp.Or(v.token, key), v.r.URL.Path+"?"+v.form.Encode()+" "+v.firstStepKey(), func() string {
		hasServed = true
		served = v.open(r.access, r.serve)
		if v.secret != "" {
			return v.packOutcome(secretOutcome + v.secret)
		}
		return v.packOutcome(v.w.Header().Get("Location"))
	})
	if hasServed || err != nil {
		return cmp.Or(served, err)
	}
	outcome = v.unpackOutcome(outcome)
	if secret, isSecret := strings.CutPrefix(outcome, secretOutcome); isSecret {
		v.secret = secret
		return v.open(r.access, r.showSecret)
	}
	return v.seeOther(outcome)
}

// longestOutcome bounds what a visitor without a session can make us store.
const longestOutcome = 1 << 10

// packOutcome takes the page to come next out of a long outcome, since a repeat brings that page along.
// It is empty if too much is left, and a repeat is then tried like a new form.
func (v *visit) packOutcome(outcome string) string {
	if len(outcome) <= longestOutcome {
		return outcome
	}
	for i, spelling := range v.spellingsOfNext() {
		if len(spelling) > len(placeholder(i)) {
			outcome = strings.Replace(outcome, spelling, placeholder(i), 1)
		}
	}
	return when(len(outcome) <= longestOutcome || v.viewer != nil, outcome)
}

func (v *visit) unpackOutcome(outcome string) string {
	for i, spelling := range v.spellingsOfNext() {
		outcome = strings.Replace(outcome, placeholder(i), spelling, 1)
	}
	return outcome
}

// spellingsOfNext are the ways in which an outcome can hold the next page: as a path, or within a query.
func (v *visit) spellingsOfNext() []string {
	return []string{ownPage(v.next()), url.QueryEscape(ownPage(v.next())), url.QueryEscape(v.next())}
}

// placeholder is a text that no address holds.
func placeholder(number int) string {
	return "\x00" + strconv.Itoa(number)
}

func (v *visit) remember(sender, form string, work func() string) (string, error) {
	if v.Submissions == nil {
		return work(), nil
	}
	outcome, err := v.Submissions.Once(v.r.Context(), sender, form, work)
	if err != nil {
		v.Graph.Log.Warn("a console form was not taken", "error", err)
		return "", errUnavailable
	}
	return outcome, nil
}

// store keeps a text for a few minutes, in place of the sender's last one.
func (v *visit) store(sender, key, text string) error {
	_, err := v.remember(sender, key, func() string { return text })
	return err
}

// recall is empty if remember has kept nothing under these two, or that has expired.
func (v *visit) recall(sender, form string) (string, error) {
	if form == "" || v.Submissions == nil {
		return "", nil
	}
	return v.Submissions.Outcome(v.r.Context(), sender, form)
}

// neverKept are the fields that go no further than the form that they came with.
var neverKept = []string{onceField, cancelField, "password", "oldPassword", "newPassword", "repeated", "code"}

// carried are hidden fields that send a form's values on, each with the prefix. Secrets are never written into a page.
func carried(values url.Values, prefix string) []*field {
	var fields []*field
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if slices.Contains(neverKept, name) || name == "uri" {
			continue
		}
		for _, value := range values[name] {
			fields = append(fields, &field{Name: prefix + name, Kind: hiddenKind, Value: value})
		}
	}
	return fields
}
