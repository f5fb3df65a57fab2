package security

import (
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
)

// openedParameter is set by the button "I have opened the link".
const openedParameter = "opened"

// showProofStep helps a member on the way to an app that needs a proved address.
func showProofStep(v *page.Visit) error {
	read, err := api.ReadOwnProof(v)
	if err != nil {
		return err
	}
	if v.WaitingApp() == "" || read.Viewer.AddressProof == api.AddressProofProved {
		return v.RedirectOrResume(page.SecurityPage(v.Viewer.Id), "")
	}
	done, err := v.RecallResult()
	if err != nil {
		return err
	}
	claimsOpened := v.Query(openedParameter) != ""
	if claimsOpened {
		done.Problems = []string{v.T("The address is not proved yet. Open the link in the mail, and press “Confirm the address” there.")}
	}
	content := struct {
		Address, Opened  string
		IsTaken, IsAsked bool
	}{
		Address: read.Viewer.NotificationEmail,
		Opened:  v.Root + page.ProofPage + "?" + url.Values{openedParameter: {"1"}, "next": {v.WaitingApp()}}.Encode(),
		IsTaken: read.Viewer.AddressProof == api.AddressProofProvedByAnother,
		IsAsked: done.Notice != "" || claimsOpened,
	}
	return v.Show(templates, page.View{
		Template: "address-proof", Title: v.T("Prove your address"), Notice: done.Notice, Problems: done.Problems, Content: content,
	})
}

func requestAddressProof(v *page.Visit) error {
	answer, err := api.RequestAddressProof(v)
	if err != nil {
		return err
	}
	done := page.Result{Notice: v.T("A link is on its way to your address. Open it in this browser.")}
	if errs := answer.RequestAddressProof.UserErrors; len(errs) > 0 {
		done = page.Result{Problems: []string{v.Explain(errs[0])}}
	}
	if next := v.WaitingApp(); next != "" {
		return v.Redirect(page.ProofPage+"?"+url.Values{"result": {v.KeepResult(done)}, "next": {next}}.Encode(), "")
	}
	return redirectToOwnSecurity(v, done)
}
