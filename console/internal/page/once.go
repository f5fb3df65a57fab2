package page

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"
)

// This file answers a double click: the second form is not carried out, and gets the answer of the first.

// onceField holds a random text that is new on each page. A form that comes again with the same one is a repeat.
const onceField = "once"

// KeepSecret keeps what a form has made and its answer shows, such as a password link, for the route's ShowSecret.
func (v *Visit) KeepSecret(secret string) {
	v.secret = secret
}

// secretOutcome marks an outcome that is the page's secret, and not where the form led.
const secretOutcome = "secret "

// versionMark comes between where a form led and the route's Version. It reads as a fragment, which does no harm in an address.
const versionMark = "#version="

// once leads a repeat to where the first form led. A form that led nowhere was refused, and its repeat is tried like a new one.
func (v *Visit) once(r Route) error {
	key := v.Form.Get(onceField)
	if key == "" {
		return v.open(r.Access, r.Serve)
	}
	hasServed := false
	var served error
	form := v.Request.URL.Path + "?" + v.Form.Encode() + " " + cookieValue(v.Request, r.SecretCookie)
	sender := cmp.Or(v.Token, key)
	outcome, err := v.remember(sender, form, func() string {
		hasServed = true
		served = v.open(r.Access, r.Serve)
		if v.secret != "" {
			return v.packOutcome(secretOutcome + v.secret)
		}
		location := v.Response.Header().Get("Location")
		if location != "" && r.Version != nil {
			location += versionMark + r.Version(v)
		}
		return v.packOutcome(location)
	})
	if hasServed || err != nil {
		return cmp.Or(served, err)
	}
	outcome = v.unpackOutcome(outcome)
	if secret, isSecret := strings.CutPrefix(outcome, secretOutcome); isSecret {
		v.secret = secret
		return v.open(r.Access, func(v *Visit) error { return r.ShowSecret(v, secret) })
	}
	location, version, hasVersion := strings.Cut(outcome, versionMark)
	if !hasVersion || r.Version == nil || version == r.Version(v) {
		return v.SeeOther(location)
	}
	if err := v.Store(sender, "", ""); err != nil { // This forgets the outcome.
		return err
	}
	return v.once(r)
}

// longestOutcome bounds what a visitor without a session can make us store.
const longestOutcome = 1 << 10

// packOutcome takes the page to come next out of a long outcome, since a repeat brings that page along.
// It is empty if too much is left, and a repeat is then tried like a new form.
func (v *Visit) packOutcome(outcome string) string {
	if len(outcome) <= longestOutcome {
		return outcome
	}
	for i, spelling := range v.spellingsOfNext() {
		if len(spelling) > len(placeholder(i)) {
			outcome = strings.Replace(outcome, spelling, placeholder(i), 1)
		}
	}
	return When(len(outcome) <= longestOutcome || v.Viewer != nil, outcome)
}

// unpackOutcome puts back what packOutcome has taken out.
func (v *Visit) unpackOutcome(outcome string) string {
	for i, spelling := range v.spellingsOfNext() {
		outcome = strings.Replace(outcome, placeholder(i), spelling, 1)
	}
	return outcome
}

// spellingsOfNext are the ways in which an outcome can hold the next page: as a path, or within a query.
func (v *Visit) spellingsOfNext() []string {
	return []string{OwnPage(v.Next()), url.QueryEscape(OwnPage(v.Next())), url.QueryEscape(v.Next())}
}

// placeholder is a text that no address holds.
func placeholder(number int) string {
	return "\x00" + strconv.Itoa(number)
}
