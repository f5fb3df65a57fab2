package oidc

// Problem is a sentence for a person whose browser has come with a request that leads nowhere: it names no address that we could send it back to.
type Problem string

func (p Problem) Error() string { return string(p) }

const (
	errUnknownApp      Problem = "The app that has sent you here is not registered. Please tell whoever runs it."
	errUnknownRedirect Problem = "The app has named an address to return to that is not registered for it. Please tell whoever runs it."
	errDamaged         Problem = "The address that has brought you here is damaged. Go back to the app, and try again."
	errBadHint         Problem = "The app has sent an ID token that is not its own from this service. Please tell whoever runs it."
)
