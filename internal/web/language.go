package web

import (
	"strings"

	"flsusers/internal/texts"
)

// Language is the best of ours for the values of Accept-Language. It is English if they name none.
func Language(headers []string) *texts.Language {
	best, bestWeight := texts.English, 0.0
	for _, option := range ParseAccept(headers) {
		tag, _, _ := strings.Cut(option.Name, "-")
		if found := texts.Find(tag); found != nil && option.Weight > bestWeight {
			best, bestWeight = found, option.Weight
		}
	}
	return best
}
