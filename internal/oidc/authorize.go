package oidc

import (
	"context"
	"errors"
	"net/url"
	"strconv"

	"github.com/google/uuid"

	"flsusers/internal/app"
)

// Answer takes the token of the browser's session here, or "". It returns what goes back to the app: a code or an error.
// If the user must do something first, the error is one of package app's that say so.
func (r *Request) Answer(ctx context.Context, token string) (*Reply, error) {
	ctx, cancel := context.WithTimeout(ctx, r.provider.Timeout)
	defer cancel()
	code, err := r.authorize(ctx, token)
	if r.prompts("none") {
		err = withoutInteraction(err)
	}
	if f, isFailure := errors.AsType[*failure](err); isFailure {
		return r.refuse(f), nil
	}
	return r.reply(url.Values{"code": {code}}), err
}

// Ask follows app.ErrNeedsConfirmation. It returns the id of a question, which the page sends back with the user's yes.
func (r *Request) Ask(ctx context.Context, token string) (uuid.UUID, error) {
	ctx, cancel := context.WithTimeout(ctx, r.provider.Timeout)
	defer cancel()
	return r.provider.SignIns.Ask(ctx, token, r.binding())
}

// Confirm records that yes. If the question was not this session's about this request, Answer asks again.
func (r *Request) Confirm(ctx context.Context, token string, questionID uuid.UUID) error {
	ctx, cancel := context.WithTimeout(ctx, r.provider.Timeout)
	defer cancel()
	return r.provider.SignIns.Confirm(ctx, token, r.binding(), questionID)
}

// NotePassword takes a session that has just begun with a password that was typed for this request. Its user need not be asked.
func (r *Request) NotePassword(ctx context.Context, token string) error {
	ctx, cancel := context.WithTimeout(ctx, r.provider.Timeout)
	defer cancel()
	return r.provider.SignIns.NotePassword(ctx, token, r.App, r.binding())
}

// Needs follows app.ErrNotAdmitted. It names the club and the role that the app needs.
func (r *Request) Needs(ctx context.Context) (app.Needs, error) {
	ctx, cancel := context.WithTimeout(ctx, r.provider.Timeout)
	defer cancel()
	return r.provider.SignIns.Needs(ctx, r.App)
}

var errAccessDenied = &failure{"access_denied", app.ErrNotAdmitted.Error()}

// Denied is the address of a link back to the app, for a user whom it does not admit.
// A link cannot post, so for form_post it leads through our page that does.
func (r *Request) Denied() string {
	if !r.isAnsweredByPost() {
		return r.refuse(errAccessDenied).Location()
	}
	denied := r.AfterStep()
	denied.Set(deniedParameter, "1")
	return r.provider.pageAddress(AuthorizePage, denied.Encode())
}

func withoutInteraction(err error) error {
	switch {
	case errors.Is(err, app.ErrNeedsSignIn):
		return &failure{"login_required", err.Error()}
	case errors.Is(err, app.ErrNeedsNewPassword), errors.Is(err, app.ErrNeedsSecondFactor),
		errors.Is(err, app.ErrNeedsProvedAddress), errors.Is(err, app.ErrNeedsConfirmation):
		return &failure{"interaction_required", err.Error()}
	case errors.Is(err, app.ErrNotAdmitted):
		return errAccessDenied
	}
	return err
}

func (r *Request) authorize(ctx context.Context, token string) (code string, err error) {
	if f := r.check(); f != nil {
		return "", f
	}
	if r.parameters.Has(deniedParameter) {
		return "", errAccessDenied
	}
	session, err := r.provider.SignIns.Session(ctx, token)
	if err != nil {
		return "", err
	}
	if err := r.checkHint(ctx, session); err != nil {
		return "", err
	}
	if session == nil || r.prompts("login") || r.prompts("select_account") || r.isTooOld(session) {
		r.refused = session
		return "", app.ErrNeedsSignIn
	}
	return r.provider.SignIns.Authorize(ctx, token, session.UserID, r.App.ID, r.binding())
}

func (r *Request) isTooOld(session *app.Session) bool {
	if tooOld, err := strconv.ParseInt(r.parameters.Get(newerThanParameter), 10, 64); err == nil {
		return session.AuthTime.UnixMicro() <= tooOld
	}
	seconds, err := strconv.ParseFloat(r.parameters.Get("max_age"), 64)
	return err == nil && session.Now.Sub(session.AuthTime).Seconds() > seconds
}

// checkHint holds to the user whom the app expects, if it names one.
func (r *Request) checkHint(ctx context.Context, session *app.Session) error {
	if r.parameters.Get("id_token_hint") == "" {
		return nil
	}
	switch hint, err := r.provider.readHint(ctx, r.parameters.Get("id_token_hint")); {
	case err != nil:
		return err
	case hint == nil:
		return invalidRequest("id_token_hint is no ID token of this service")
	case session == nil || session.UserID == hint.Subject:
		return nil
	case r.IsResumed():
		return &failure{"login_required", "another user has signed in than the one of id_token_hint"}
	}
	return app.ErrNeedsSignIn
}

func (r *Request) refuse(f *failure) *Reply {
	return r.reply(url.Values{"error": {f.Code}, "error_description": {f.Description}})
}

// reply names the issuer, so that an app with several cannot be led to take one's code to another.
func (r *Request) reply(fields url.Values) *Reply {
	fields.Set("iss", r.provider.Issuer)
	reply := newReply(r.parameters.Get("redirect_uri"), fields, r.parameters.Get("state"))
	reply.IsPosted = r.isAnsweredByPost()
	return reply
}
