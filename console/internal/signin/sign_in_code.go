package signin

import (
	"crypto/rand"
	"net/url"
	"slices"

	"flsusers/console/internal/page"
	"flsusers/internal/refusal"
	"flsusers/internal/shelf"
)

// The second step of a sign-in. Until the code comes, the first form is kept encrypted for a few minutes,
// under a key that only the browser has.

const (
	firstStepCookie = "flsusers_first_step"
	// returnField holds the page of a form that the sign-in has interrupted.
	returnField = "return"
)

// needsCode is false if nothing can be kept. The API's message then says how to do it in one step.
func needsCode(v *page.Visit, errs []page.UserError) bool {
	return v.Submissions != nil && slices.ContainsFunc(errs, func(e page.UserError) bool { return page.ReasonOf(e) == refusal.CodeRequired })
}

// askForCode keeps only what the second step needs. The page to come next travels in the address.
func askForCode(v *page.Visit) error {
	key, userName := rand.Text(), v.Form.Get("userName")
	first := url.Values{"userName": {userName}, "password": {v.Form.Get("password")}}
	if v.Form.Has(page.ResumeField) {
		first.Set(returnField, v.FormPath)
	}
	if typed := typedIn(v.Form).Encode(); first.Has(returnField) && len(typed) <= page.LongestDraft {
		if err := v.Store(interruptedFormOf(userName), key, typed); err != nil {
			return err
		}
	}
	if err := v.Store(key, key, first.Encode()); err != nil {
		return err
	}
	v.SetCookie(firstStepCookie, key)
	return v.Redirect("/sign-in/code"+v.NextQuery(), "")
}

// interruptedFormOf gives a user room for one, however often that user begins to sign in.
func interruptedFormOf(userName string) string {
	return "interrupted " + shelf.OwnerCalled(userName)
}

// returnToInterruptedForm leads to an empty form if what was typed is gone.
func returnToInterruptedForm(v *page.Visit, key string, first url.Values) error {
	kept, _ := v.Recall(interruptedFormOf(first.Get("userName")), key)
	typed, _ := url.ParseQuery(kept)
	return v.ReturnToForm(page.OwnPage(first.Get(returnField)), typed)
}

// firstStepKey is empty unless this browser is between the two steps.
func firstStepKey(v *page.Visit) string {
	if cookie, err := v.Request.Cookie(firstStepCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// firstStep is empty if it has expired.
func firstStep(v *page.Visit) (key string, form url.Values, err error) {
	key = firstStepKey(v)
	kept, err := v.Recall(key, key)
	if err == nil {
		form, err = url.ParseQuery(kept)
	}
	return key, form, err
}

func showCodeForm(v *page.Visit) error {
	return renderCodeForm(v, nil)
}

func renderCodeForm(v *page.Visit, errs []page.UserError) error {
	_, first, err := firstStep(v)
	if err != nil {
		return err
	}
	if len(first) == 0 {
		return v.Redirect(page.OwnPage(v.Next()), "")
	}
	code := v.CodeField(v.T("If you have lost the app, type one of your recovery codes."))
	f := &page.Form{Fields: []*page.Field{v.UserNameField(first.Get("userName")), code, page.NextField(v.Next())}}
	v.Report(f, errs)
	return v.Show(templates, page.View{Template: "code", Title: v.T("Enter your code"), Problems: f.Problems, Content: f})
}

func signInWithCode(v *page.Visit) error {
	key, first, err := firstStep(v)
	if err != nil {
		return err
	}
	if len(first) == 0 && v.Token != "" && v.WaitingApp() != "" { // Another tab may have signed in.
		return v.Redirect(v.WaitingApp(), "")
	}
	if len(first) == 0 {
		return v.Redirect("/sign-in?"+url.Values{"ended": {"1"}, "next": {v.Next()}}.Encode(), "")
	}
	errs, err := startSession(v, first, v.Form.Get("code"))
	if err != nil {
		return err
	}
	if needsCode(v, errs) {
		errs = []page.UserError{{Field: []string{"code"}, Message: "Please fill in this field."}}
	}
	if len(errs) > 0 {
		return renderCodeForm(v, errs)
	}
	_ = v.Store(key, "", "") // This forgets the password. At worst, it expires.
	v.SetCookie(firstStepCookie, "")
	if first.Has(returnField) {
		err = returnToInterruptedForm(v, key, first)
	} else {
		err = v.Redirect(page.OwnPage(v.Next()), "")
	}
	v.KeepSecret(url.Values{"token": {v.Token}, "location": {v.Response.Header().Get("Location")}}.Encode())
	return err
}

// repeatSignIn gives the second of two clicks the session that the first has begun, since the code works only once.
func repeatSignIn(v *page.Visit, secret string) error {
	outcome, err := url.ParseQuery(secret)
	if err != nil {
		return err
	}
	v.SetSession(outcome.Get("token"))
	return v.SeeOther(outcome.Get("location"))
}
