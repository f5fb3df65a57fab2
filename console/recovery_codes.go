package console

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"strings"

	"flsusers/console/internal/api"
)

// New recovery codes stay on the page until their owner says that they are saved. The service keeps only their hashes,
// so until then the browser holds them, encrypted in such a way that they end with its session.

const recoveryCookie = "flsusers_recovery_codes"

func (v *visit) recoverySeal() cipher.AEAD {
	key := sha256.Sum256([]byte("recovery codes of " + v.token))
	block, _ := aes.NewCipher(key[:])              // The key has a good length.
	seal, _ := cipher.NewGCMWithRandomNonce(block) // And the block is AES.
	return seal
}

// unsavedRecoveryCodes takes those that have just been made, or "". It is empty if there are none to show.
func (v *visit) unsavedRecoveryCodes(made string) string {
	if made != "" {
		sealed := v.recoverySeal().Seal(nil, nil, []byte(made), nil) //nolint:gosec // This AEAD draws its own nonce.
		v.setCookie(recoveryCookie, base64.RawURLEncoding.EncodeToString(sealed))
		return made
	}
	cookie, err := v.r.Cookie(recoveryCookie)
	if err != nil {
		return ""
	}
	sealed, _ := base64.RawURLEncoding.DecodeString(cookie.Value) // What is damaged, or another session's, opens as nothing.
	codes, _ := v.recoverySeal().Open(nil, nil, sealed, nil)
	return string(codes)
}

func forgetRecoveryCodes(v *visit) error {
	v.setCookie(recoveryCookie, "")
	v.keep(result{}) // In place of the result that has brought them, which Back would show.
	return v.redirectOrResume(securityPage(v.viewer.Id), "codes-saved")
}

func showRenewal(v *visit) error {
	return v.showRenewal(nil)
}

func (v *visit) showRenewal(errs []userError) error {
	return v.askForPassword(confirmedForm{
		Title: v.t("Make new recovery codes"), Button: v.t("Make new recovery codes"), Back: securityPage(v.viewer.Id),
		Lead: v.t("Your present recovery codes then stop working."),
	}, errs)
}

func renewRecoveryCodes(v *visit) error {
	answer, err := api.RenewRecoveryCodes(v, v.form.Get("password"))
	if err != nil {
		return err
	}
	renewed := answer.RenewRecoveryCodes
	if len(renewed.UserErrors) > 0 {
		return v.showRenewal(renewed.UserErrors)
	}
	return v.showSecret(result{Notice: v.t("Here are your new recovery codes."), RecoveryCodes: strings.Join(renewed.RecoveryCodes, "\n")})
}
