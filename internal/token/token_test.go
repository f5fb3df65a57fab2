package token

import "testing"

func TestATokenIsOfItsOwnKindWhateverOtherPrefixItBeginsWith(t *testing.T) {
	t.Parallel()
	for _, kind := range append([]Kind{SignIn}, forTheAPI...) {
		if got := KindOf(kind.New()); got != kind {
			t.Errorf("%+v is taken for %+v", kind, got)
		}
	}
	for _, kind := range []Kind{Identity, Refresh, AppSecret} {
		if got := KindOf(kind.New()); got != SignIn {
			t.Errorf("%+v is taken for %+v", kind, got)
		}
	}
}
