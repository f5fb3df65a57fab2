package signin

import (
	"flsusers/console/internal/page"
	"flsusers/console/internal/signin/api"
	"flsusers/internal/charset"
)

// The pages here are for those who cannot sign in. Opening one uses up nothing, since mail scanners open links too.

func showLostPassword(v *page.Visit) error {
	return renderLostPassword(v, nil)
}

func renderLostPassword(v *page.Visit, errs []page.UserError) error {
	read, err := api.ReadService(v)
	if err != nil {
		return err
	}
	f := &page.Form{Fields: []*page.Field{{
		Name: "nameOrEmail", Label: v.T("User name or email"), Kind: page.TextKind, Value: v.Form.Get("nameOrEmail"),
		IsTyped: v.Form != nil, IsRequired: true, Autocomplete: "username",
	}}}
	v.Report(f, errs)
	return v.Show(templates, page.View{Template: "lost-password", Title: v.T("Ask for a new link"), Problems: f.Problems, Content: struct {
		*page.Form
		SendsMail bool
	}{f, read.Service.SendsMail}})
}

func requestLink(v *page.Visit) error {
	requested, err := api.RequestPasswordReset(v, charset.Trimmed(v.Form.Get("nameOrEmail")), v.Texts.Tag)
	if err != nil {
		return err
	}
	if errs := requested.RequestPasswordReset.UserErrors; len(errs) > 0 {
		return renderLostPassword(v, errs)
	}
	if v.Next() != "" {
		return v.Redirect("/sign-in"+v.NextQuery()+"&done=requested", "")
	}
	return v.Redirect("/sign-in", "requested")
}
