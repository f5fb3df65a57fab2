package mail

// wording is one mail in one language.
type wording struct {
	Subject, Lead, Button, Closing string
}

type language struct {
	tag, greeting, userName string

	invitation, confirmation, reset, passwordChanged, addressChanged wording
}

var english = language{
	tag: "en", greeting: "Hello %s,", userName: "Your user name:",
	invitation: wording{
		Subject: "Your invitation to FLS",
		Lead:    "Your club has made you an account in FLS, the Flight Logging System. Choose a password to start using it.",
		Button:  "Choose a password",
		Closing: "The link works once, for 24 hours. After that, ask your club's administrator for a new one.",
	},
	confirmation: wording{
		Subject: "Confirm your email address for FLS",
		Lead:    "Please confirm that this address belongs to your account in FLS, the Flight Logging System.",
		Button:  "Confirm the address",
		Closing: "The link works once, for 24 hours. After that, ask your club's administrator for a new one.",
	},
	reset: wording{
		Subject: "Reset your FLS password",
		Lead:    "Someone has asked for a new password for your account in FLS, the Flight Logging System.",
		Button:  "Choose a new password",
		Closing: "The link works once, for one hour. If you did not ask for it, do nothing: your password stays as it is.",
	},
	passwordChanged: wording{
		Subject: "Your FLS password was changed",
		Lead:    "The password of your account in FLS, the Flight Logging System, was changed.",
		Closing: "If you did not expect this, tell your club's administrator at once.",
	},
	addressChanged: wording{
		Subject: "Your email address in FLS was changed",
		Lead:    "Your account in FLS, the Flight Logging System, has a new email address. Its mail no longer comes to this one.",
		Closing: "If you did not expect this, tell your club's administrator at once.",
	},
}

var german = language{
	tag: "de", greeting: "Guten Tag %s", userName: "Ihr Benutzername:",
	invitation: wording{
		Subject: "Ihre Einladung zum FLS",
		Lead:    "Ihr Verein hat für Sie ein Konto im FLS, dem Flight Logging System, angelegt. Bitte legen Sie Ihr Passwort fest.",
		Button:  "Passwort festlegen",
		Closing: "Der Link ist 24 Stunden gültig. Danach erhalten Sie vom Administrator Ihres Vereins einen neuen.",
	},
	confirmation: wording{
		Subject: "Bestätigen Sie Ihre E-Mail-Adresse für das FLS",
		Lead:    "Bitte bestätigen Sie, dass diese Adresse zu Ihrem Konto im FLS, dem Flight Logging System, gehört.",
		Button:  "Adresse bestätigen",
		Closing: "Der Link ist 24 Stunden gültig. Danach erhalten Sie vom Administrator Ihres Vereins einen neuen.",
	},
	reset: wording{
		Subject: "Ihr FLS-Passwort zurücksetzen",
		Lead:    "Für Ihr Konto im FLS, dem Flight Logging System, wurde ein neues Passwort angefordert.",
		Button:  "Neues Passwort festlegen",
		Closing: "Der Link ist eine Stunde gültig. Falls Sie ihn nicht angefordert haben, können Sie diese E-Mail ignorieren.",
	},
	passwordChanged: wording{
		Subject: "Ihr FLS-Passwort wurde geändert",
		Lead:    "Das Passwort Ihres Kontos im FLS, dem Flight Logging System, wurde geändert.",
		Closing: "Falls Sie das nicht veranlasst haben, wenden Sie sich bitte sofort an den Administrator Ihres Vereins.",
	},
	addressChanged: wording{
		Subject: "Ihre E-Mail-Adresse im FLS wurde geändert",
		Lead:    "Ihr Konto im FLS, dem Flight Logging System, hat eine neue E-Mail-Adresse. An die bisherige senden wir nichts mehr.",
		Closing: "Falls Sie das nicht veranlasst haben, wenden Sie sich bitte sofort an den Administrator Ihres Vereins.",
	},
}

var testWording = wording{
	Subject: "A test mail from flsusers",
	Lead:    "The user-account service of FLS can send mail with these settings.",
	Closing: "There is nothing to do.",
}
