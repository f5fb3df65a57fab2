package console

import (
	"fmt"
	"image/color"
	"net/url"
	"strings"

	"github.com/boombuler/barcode/qr"

	"flsusers/console/internal/api"
)

// Setting up takes two forms on one page. The first asks for the password, and the second shows the key and asks for a code.

const setUpPage = "/second-factor"

func showSetUp(v *visit) error {
	if v.viewer.HasSecondFactor {
		return v.redirectOrResume(securityPage(v.viewer.Id), "")
	}
	if v.viewer.NeedsSecondFactor {
		v.reminder = v.t("Your account needs a second factor before you can go on.")
	}
	return v.showSetUp(nil)
}

func (v *visit) showSetUp(errs []userError) error {
	if !v.form.Has("uri") {
		return v.askForPassword(confirmedForm{
			Title: v.t("Set up a second factor"), Button: v.t("Continue"), Back: securityPage(v.viewer.Id),
			Lead:   v.t("You need an authenticator app on your phone, or a password manager that makes such codes."),
			Fields: []*field{nextField(v.waitingApp())},
		}, errs)
	}
	uri, err := url.Parse(v.form.Get("uri"))
	if err != nil {
		return errBadRequest
	}
	picture, err := drawQRCode(v.form.Get("uri"))
	if err != nil {
		return errBadRequest
	}
	f := &form{Fields: []*field{{Name: "uri", Kind: hiddenKind, Value: v.form.Get("uri")}, nextField(v.waitingApp()), v.codeField("")}}
	v.report(f, errs)
	return v.show(page{Template: "set-up", Title: v.t("Set up a second factor"), Section: "security", Problems: f.problems, Content: struct {
		*form
		Picture qrCode
		Key     string
	}{f, picture, uri.Query().Get("secret")}})
}

func (v *visit) codeField(hint string) *field {
	return &field{Name: "code", Label: v.t("Code from the app"), Hint: hint, Kind: textKind, IsRequired: true, Autocomplete: "one-time-code"}
}

func setUpSecondFactor(v *visit) error {
	if v.form.Has("uri") {
		return confirmSecondFactor(v)
	}
	begun, err := api.BeginSecondFactor(v, v.form.Get("password"))
	if err != nil {
		return err
	}
	if errs := begun.BeginSecondFactor.UserErrors; len(errs) > 0 {
		return v.showSetUp(errs)
	}
	return v.returnToForm(setUpPage, url.Values{"uri": {begun.BeginSecondFactor.Uri}, "next": {v.waitingApp()}})
}

func confirmSecondFactor(v *visit) error {
	answer, err := api.ConfirmSecondFactor(v, v.form.Get("code"))
	if err != nil {
		return err
	}
	confirmed := answer.ConfirmSecondFactor
	if errs := confirmed.UserErrors; len(errs) > 0 {
		if argumentOf(errs[0]) != "code" { // The key is of no use any more.
			v.form.Del("uri")
		}
		return v.showSetUp(errs)
	}
	return v.showSecret(result{Notice: v.t("The second factor is on."), RecoveryCodes: strings.Join(confirmed.RecoveryCodes, "\n")})
}

// qrCode is a square of Size modules, with its margin. Path is SVG for the dark ones.
type qrCode struct {
	Size int
	Path string
}

func drawQRCode(text string) (qrCode, error) {
	const margin = 4
	code, err := qr.Encode(text, qr.M, qr.Auto)
	if err != nil {
		return qrCode{}, err
	}
	size := code.Bounds().Dx()
	var path strings.Builder
	for y := range size {
		for x := range size {
			if code.At(x, y) == color.Black {
				fmt.Fprintf(&path, "M%d %dh1v1h-1z", x+margin, y+margin)
			}
		}
	}
	return qrCode{size + 2*margin, path.String()}, nil
}

func showRemoval(v *visit) error {
	return v.showRemoval(nil)
}

func (v *visit) showRemoval(errs []userError) error {
	u, err := v.readSecurity()
	if err != nil {
		return err
	}
	asked := confirmedForm{
		Title: v.t("Remove the second factor of %s?", u.FriendlyName), Button: v.t("Remove the second factor"), Back: securityPage(u.Id),
		Lead: v.t("The password alone then opens the account. If someone has asked you for this, first make sure who it is."),
	}
	if u.Id == v.viewer.Id {
		asked.Title = v.t("Remove your second factor?")
		asked.Lead = v.t("Your password alone then opens your account, and your recovery codes stop working. You can set up a new one later.")
	}
	return v.askForPassword(asked, errs)
}

func removeSecondFactor(v *visit) error {
	u, err := v.readSecurity()
	if err != nil {
		return err
	}
	removed, err := api.RemoveSecondFactor(v, u.Id, v.form.Get("password"))
	if err != nil {
		return err
	}
	if errs := removed.RemoveSecondFactor.UserErrors; len(errs) > 0 {
		return v.showRemoval(errs)
	}
	return v.redirect(securityPage(u.Id), "removed")
}
