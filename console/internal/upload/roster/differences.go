package roster

import "golang.org/x/text/unicode/norm"

// Differences returns those of a row's values that a member lacks. An empty cell changes nothing, and neither does letter case,
// the order of a name's parts, or one part alone. A member who has a number keeps it as it is written.
func (p Person) Differences(member Person) Person {
	unlessSame := func(listed, stored string, key func(string) string) string {
		if key(listed) == key(stored) {
			return ""
		}
		return listed
	}
	if p.HasHalfAName || !hasSpace(p.Name) && isPartOf(p.Name, member.Name) {
		p.Name = ""
	}
	if member.Number != "" {
		p.Number = ""
	}
	return Person{
		Name:     unlessSame(p.Name, member.Name, spellingKey),
		UserName: unlessSame(p.UserName, member.UserName, textKey),
		Email:    unlessSame(p.Email, member.Email, addressKey),
		Number:   p.Number,
		Remarks:  unlessSame(p.Remarks, member.Remarks, unguarded),
	}
}

// RespelledName returns the row's name if it differs from the member's only in letter case or order, and otherwise "".
// Either may be the better one, so a person must choose.
func (p Person) RespelledName(member Person) string {
	isIdentical := norm.NFC.String(unguarded(p.Name)) == norm.NFC.String(unguarded(member.Name))
	if isIdentical || spellingKey(p.Name) != spellingKey(member.Name) {
		return ""
	}
	return p.Name
}
