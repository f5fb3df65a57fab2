package rest

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"flsusers/rest/wire"
)

type mediaType struct {
	name   string
	format wire.Format
}

// mediaTypes are those of answers, in the old server's order of preference.
var mediaTypes = []mediaType{
	{"application/json", wire.JSON},
	{"text/json", wire.JSON},
	{"text/html", wire.JSONInHTML},
	{"application/xml", wire.XML},
	{"text/xml", wire.XML},
}

const formMediaType = "application/x-www-form-urlencoded"

// reply is how an answer is to be written.
type reply struct {
	mediaType
	utf16 bool
}

// negotiate follows Web API's DefaultContentNegotiator, which never answers 406.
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
	for _, option := range parseWeighted(r.Header.Values("Accept-Charset")) {
		if option.weight > best && (option.name == "utf-8" || option.name == "utf-16") {
			best, chosen.utf16 = option.weight, option.name == "utf-16"
		}
	}
	return chosen
}

func wantsXML(r *http.Request) bool {
	return r.URL.RawQuery != "" && slices.Contains(strings.Split(strings.ToLower(r.URL.RawQuery), "&"), "xml=true")
}

// bestAccepted prefers weight, then a named type over a range, then JSON over XML, then what is listed first.
func bestAccepted(headers []string) (best mediaType, found bool) {
	var bestRank []float64
	for _, option := range parseWeighted(headers) {
		prefix, isRange := strings.CutSuffix(strings.TrimPrefix(option.name, "*/"), "*")
		i := slices.IndexFunc(mediaTypes, func(m mediaType) bool {
			return m.name == option.name || isRange && strings.HasPrefix(m.name, prefix) && (prefix == "" || strings.HasSuffix(prefix, "/"))
		})
		if i < 0 || option.weight <= 0 {
			continue
		}
		rank := []float64{option.weight, -float64(strings.Count(option.name, "*")), 1}
		if mediaTypes[i].format == wire.XML {
			rank[2] = 0
		}
		if slices.Compare(rank, bestRank) > 0 {
			best, bestRank, found = mediaTypes[i], rank, true
		}
	}
	return best, found
}

type weighted struct {
	name   string
	weight float64
}

func parseWeighted(headers []string) (options []weighted) {
	for _, header := range headers {
		for item := range strings.SplitSeq(header, ",") {
			name, q := splitParameter(item, "q")
			weight, err := strconv.ParseFloat(q, 64)
			if err != nil {
				weight = 1
			}
			options = append(options, weighted{name, weight})
		}
	}
	return options
}

func contentType(r *http.Request) (name, charset string) {
	return splitParameter(r.Header.Get("Content-Type"), "charset")
}

// splitParameter returns a header item and one of its parameters, in lower case.
// Unlike mime.ParseMediaType, it lets a stray semicolon or a repeated parameter pass.
func splitParameter(item, parameter string) (name, value string) {
	name, parameters, _ := strings.Cut(strings.ToLower(item), ";")
	for pair := range strings.SplitSeq(parameters, ";") {
		if key, found, _ := strings.Cut(pair, "="); strings.TrimSpace(key) == parameter {
			value = strings.Trim(found, ` "`)
			break
		}
	}
	return strings.TrimSpace(name), value
}

func lookupMediaType(name string) (mediaType, bool) {
	for _, m := range mediaTypes {
		if m.name == name {
			return m, true
		}
	}
	return mediaType{}, false
}

// formatOf is the format of a request's body.
func formatOf(name string) (wire.Format, bool) {
	if name == formMediaType {
		return wire.Form, true
	}
	m, ok := lookupMediaType(name)
	return m.format, ok
}
