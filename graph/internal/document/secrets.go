package document

import (
	"regexp"

	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/internal/fault"
)

// inlineSecret finds a password or a link's code that is given as an argument, or as a variable's default.
var inlineSecret = regexp.MustCompile(`(?i)(^|[^$\w])((old|new)?password|code)\s*(:\s*[^\s$]|")|(password|code)\s*:\s*String\s*!?\s*=`)

// hideSecrets replaces the error messages that could quote a secret, if one was written into the query.
func hideSecrets(query string, errs gqlerror.List) {
	if !inlineSecret.MatchString(query) {
		return
	}
	const why = " It is not quoted, because the query holds a password or a code."
	for _, err := range errs {
		if err.Rule == "ValuesOfCorrectType" {
			err.Message = "A value has the wrong type, or an input has an unknown field." + why
		} else if err.Extensions["code"] == fault.ParseFailed {
			err.Message = "The query has a syntax error." + why
		}
	}
}
