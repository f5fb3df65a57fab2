package security

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
)

// New recovery codes stay on the page until their owner says that they are saved. The service keeps only their hashes,
// so until then the browser holds them, encrypted in such a way that they end with its session.

const recoveryCookie = "flsusers_recovery_codes"

func recoverySeal(v *page.Visit) cipher.AEAD {
	key := sha256.Sum256([]byte("recovery codes of " + v.Token))
	block, _ := aes.NewCipher(key[:])              // The key has a good length.
	seal, _ := cipher.NewGCMWithRandomNonce(block) // And the block is AES.
	return seal
}

// unsavedRecoveryCodes takes those that have just been made, or "". It is empty if there are none to show.
func unsavedRecoveryCodes(v *page.Visit, made string) string {
	if made != "" {
		sealed := recoverySeal(v).Seal(nil, nil, []byte(made), nil) //nolint:gosec // This AEAD draws its own nonce.
		v.SetCookie(recoveryCookie, base64.RawURLEncoding.EncodeToString(sealed))
		return made
	}
	cookie, err := v.Request.Cookie(recoveryCookie)
	if err != nil {
		return ""
	}
	sealed, _ := base64.RawURLEncoding.DecodeString(cookie.Value) // What is damaged, or another session's, opens as nothing.
	codes, _ := recoverySeal(v).Open(nil, nil, sealed, nil)
	return string(codes)
}

const deadCodes = "The recovery codes that were shown earlier no longer work. If you have kept a copy of those, throw it away."

// unusedAmong leaves out the codes that have been used, replaced, or removed with their second factor.
func unusedAmong(v *page.Visit, codes string) (string, error) {
	unused, err := v.ValidSecrets(strings.Fields(codes))
	return strings.Join(unused, "\n"), err
}

// forgetRecoveryCodes checks the codes that were saved, since their page may have been open while another tab made new ones.
func forgetRecoveryCodes(v *page.Visit) error {
	if saved := v.Form.Get("saved"); saved != "" {
		unused, err := unusedAmong(v, saved)
		if err != nil {
			return err
		}
		if unused == "" {
			return redirectToOwnSecurity(v, page.Result{Problems: []string{v.T(deadCodes)}})
		}
	}
	v.SetCookie(recoveryCookie, "")
	v.KeepResult(page.Result{}) // In place of the result that has brought them, which Back would show.
	return v.RedirectOrResume(page.SecurityPage(v.Viewer.Id), "codes-saved")
}

func showRenewal(v *page.Visit) error {
	return renderRenewal(v, nil)
}

func renderRenewal(v *page.Visit, errs []page.UserError) error {
	return askForPassword(v, confirmedForm{
		Title: v.T("Make new recovery codes"), Button: v.T("Make new recovery codes"), Back: page.SecurityPage(v.Viewer.Id),
		Lead: v.T("Your present recovery codes then stop working."),
	}, errs)
}

func renewRecoveryCodes(v *page.Visit) error {
	answer, err := api.RenewRecoveryCodes(v, v.Form.Get("password"))
	if err != nil {
		return err
	}
	renewed := answer.RenewRecoveryCodes
	if len(renewed.UserErrors) > 0 {
		return renderRenewal(v, renewed.UserErrors)
	}
	return redirectToOwnSecurity(v, page.Result{
		Notice: v.T("Here are your new recovery codes."), RecoveryCodes: strings.Join(renewed.RecoveryCodes, "\n"),
	})
}
