package page

// UserNameField tells the visitor, and a password manager, whose password it is.
func (v *Visit) UserNameField(userName string) *Field {
	return &Field{Name: "userName", Label: v.T("User name"), Kind: TextKind, Value: userName, IsReadOnly: true, Autocomplete: "username"}
}

// NewPasswordFields ask for a new password, twice.
func (v *Visit) NewPasswordFields() []*Field {
	return []*Field{
		{
			Name: "newPassword", Label: v.T("New password"),
			Hint: v.T("At least 8 characters. A few unrelated words are easy to remember and hard to guess."),
			Kind: PasswordKind, IsRequired: true, Autocomplete: "new-password",
		},
		{Name: "repeated", Label: v.T("The same again"), Kind: PasswordKind, IsRequired: true, Autocomplete: "new-password"},
	}
}

// CheckRepetition catches a slip of the finger, of which the API knows nothing.
func (v *Visit) CheckRepetition() []UserError {
	if v.Form.Get("newPassword") == v.Form.Get("repeated") {
		return nil
	}
	return []UserError{{Field: []string{"repeated"}, Message: "The two passwords differ."}}
}

// CodeField asks for the code of a second factor.
func (v *Visit) CodeField(hint string) *Field {
	return &Field{Name: "code", Label: v.T("Code from the app"), Hint: hint, Kind: TextKind, IsRequired: true, Autocomplete: "one-time-code"}
}
