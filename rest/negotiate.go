package rest

import (
	"net/http"
	"slices"
	"strings"

	"flsusers/internal/web"
	"flsusers/rest/wire"
)

type mediaType struct {
	name   string
	format wire.Format
}

// mediaTypes are the types in which we can respond, in the old server's order of preference.
var mediaTypes = []mediaType{
	{"application/json", wire.JSON},
	{"text/json", wire.JSON},
	{"text/html", wire.JSONInHTML},
	{"application/xml", wire.XML},
	{"text/xml", wire.XML},
}

const formMediaType = "application/x-www-form-urlencoded"

// reply is the media type and the character set in which to write the response.
type reply struct {
	mediaType
	utf16 bool
}

// negotiate chooses the response's media type and character set. It follows ASP.NET Web API's DefaultContentNegotiator,
// which falls back to a default and never answers 406.
func negotiate(r *http.Request) reply {
	sent, label := contentType(r)
	chosen := reply{mediaTypes[0], label == "utf-16"}
	if wantsXML(r) {
		chosen.mediaType, _ = lookupMediaType("application/xml")
	} else if accepted, ok := bestAccepted(r.Header.Values("Accept")); ok {
		chosen.mediaType = accepted
	} else if same, ok := lookupMediaType(sent); ok {
		chosen.mediaType = same
	}
	best := 0.0
	for _, option := range web.ParseAccept(r.Header.Values("Accept-Charset")) {
		if option.Weight > best && (option.Name == "utf-8" || option.Name == "utf-16") {
			best, chosen.utf16 = option.Weight, option.Name == "utf-16"
		}
	}
	return chosen
}

func wantsXML(r *http.Request) bool {
	return r.URL.RawQuery != "" && slices.Contains(strings.Split(strings.ToLower(r.URL.RawQuery), "&"), "xml=true")
}

// bestAccepted returns the media type that suits the Accept headers best. It prefers the higher q value,
// then a named type over a wildcard, then JSON over XML, then the type that is listed first.
func bestAccepted(headers []string) (best mediaType, found bool) {
	var bestRank []float64
	for _, option := range web.ParseAccept(headers) {
		prefix, isRange := strings.CutSuffix(strings.TrimPrefix(option.Name, "*/"), "*")
		i := slices.IndexFunc(mediaTypes, func(m mediaType) bool {
			return m.name == option.Name || isRange && strings.HasPrefix(m.name, prefix) && (prefix == "" || strings.HasSuffix(prefix, "/"))
		})
		if i < 0 || option.Weight <= 0 {
			continue
		}
		rank := []float64{option.Weight, -float64(strings.Count(option.Name, "*")), 1}
		if mediaTypes[i].format == wire.XML {
			rank[2] = 0
		}
		if slices.Compare(rank, bestRank) > 0 {
			best, bestRank, found = mediaTypes[i], rank, true
		}
	}
	return best, found
}

func contentType(r *http.Request) (name, charset string) {
	return web.SplitParameter(r.Header.Get("Content-Type"), "charset")
}

func lookupMediaType(name string) (mediaType, bool) {
	for _, m := range mediaTypes {
		if m.name == name {
			return m, true
		}
	}
	return mediaType{}, false
}

// formatOf returns the format of a request body with this media type, and whether we can read that type.
func formatOf(name string) (wire.Format, bool) {
	if name == formMediaType {
		return wire.Form, true
	}
	m, ok := lookupMediaType(name)
	return m.format, ok
}
