package console

import (
	"crypto/rand"
	"net/url"
	"slices"

	"flsusers/internal/refusal"
	"flsusers/internal/shelf"
)

// The second step of a sign-in. Until the code comes, the first form is kept encrypted for a few minutes, under a key that only the browser has.

const (
	firstStepCookie = "flsusers_first_step"
	// returnField holds the page of a form that the sign-in has interrupted.
	returnField = "return"
)

// needsCode is false if nothing can be kept. The API's message then says how to do it in one step.
func (v *visit) needsCode(errs []userError) bool {
	return v.Submissions != nil && slices.ContainsFunc(errs, func(e userError) bool { return reasonOf(e) == refusal.CodeRequired })
}

// askForCode keeps only what the second step needs. The page to come next travels in the address.
func (v *visit) askForCode() error {
	key, userName := rand.Text(), v.form.Get("userName")
	first := url.Values{"userName": {userName}, "password": {v.form.Get("password")}}
	if v.form.Has(resumeField) {
		first.Set(returnField, v.formPath)
	}
	if typed := typedIn(v.form).Encode(); first.Has(returnField) && len(typed) <= longestDraft {
		if err := v.store(interruptedFormOf(userName), key, typed); err != nil {
			return err
		}
	}
	if err := v.store(key, key, first.Encode()); err != nil {
		return err
	}
	v.setCookie(firstStepCookie, key)
	return v.redirect("/sign-in/code"+v.nextQuery(), "")
}

// interruptedFormOf gives a user room for one, however often that user begins to sign in.
func interruptedFormOf(userName string) string {
	return "interrupted " + shelf.OwnerCalled(userName)
}

// returnToInterruptedForm leads to an empty form if what was typed is gone.
func (v *visit) returnToInterruptedForm(key string, first url.Values) error {
	kept, _ := v.recall(interruptedFormOf(first.Get("userName")), key)
	typed, _ := url.ParseQuery(kept)
	return v.returnToForm(ownPage(first.Get(returnField)), typed)
}

// firstStepKey is empty unless this browser is between the two steps.
func (v *visit) firstStepKey() string {
	if cookie, err := v.r.Cookie(firstStepCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// firstStep is empty if it has expired.
func (v *visit) firstStep() (key string, form url.Values, err error) {
	key = v.firstStepKey()
	kept, err := v.recall(key, key)
	if err == nil {
		form, err = url.ParseQuery(kept)
	}
	return key, form, err
}

func showCodeForm(v *visit) error {
	return v.showCodeForm(nil)
}

func (v *visit) showCodeForm(errs []userError) error {
	_, first, err := v.firstStep()
	if err != nil {
		return err
	}
	if len(first) == 0 {
		return v.redirect(ownPage(v.next()), "")
	}
	code := v.codeField(v.t("If you have lost the app, type one of your recovery codes."))
	f := &form{Fields: []*field{v.userNameField(first.Get("userName")), code, nextField(v.next())}}
	v.report(f, errs)
	return v.show(page{Template: "code", Title: v.t("Enter your code"), Problems: f.problems, Content: f})
}

func signInWithCode(v *visit) error {
	key, first, err := v.firstStep()
	if err != nil {
		return err
	}
	if len(first) == 0 && v.token != "" && v.waitingApp() != "" { // Another tab may have signed in.
		return v.redirect(v.waitingApp(), "")
	}
	if len(first) == 0 {
		return v.redirect("/sign-in?"+url.Values{"ended": {"1"}, "next": {v.next()}}.Encode(), "")
	}
	errs, err := v.startSession(first, v.form.Get("code"))
	if err != nil {
		return err
	}
	if v.needsCode(errs) {
		errs = []userError{{Field: []string{"code"}, Message: "Please fill in this field."}}
	}
	if len(errs) > 0 {
		return v.showCodeForm(errs)
	}
	_ = v.store(key, "", "") // This forgets the password. At worst, it expires.
	v.setCookie(firstStepCookie, "")
	if first.Has(returnField) {
		err = v.returnToInterruptedForm(key, first)
	} else {
		err = v.redirect(ownPage(v.next()), "")
	}
	v.secret = url.Values{"token": {v.token}, "location": {v.w.Header().Get("Location")}}.Encode()
	return err
}

// repeatSignIn gives the second of two clicks the session that the first has begun, since the code works only once.
func repeatSignIn(v *visit) error {
	outcome, err := url.ParseQuery(v.secret)
	if err != nil {
		return err
	}
	v.setSession(outcome.Get("token"))
	return v.seeOther(outcome.Get("location"))
}
