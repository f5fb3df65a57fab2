package mail

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"strings"
)

// bareCode returns the code of a reply that has no text, such as "334". SMTP allows that, but net/textproto reports an error.
func bareCode(err error) (code int, isBare bool) {
	malformed, isMalformed := errors.AsType[textproto.ProtocolError](err)
	if !isMalformed {
		return 0, false
	}
	_, err = fmt.Sscanf(string(malformed), `short response: "%3d"`, &code)
	return code, err == nil
}

// bareReplies lets go-mail understand such a reply to any command.
type bareReplies struct{}

// HandleError puts the reply back with the space that net/textproto wants. go-mail then reads it again.
func (bareReplies) HandleError(_, _ string, conn *textproto.Conn, err error) error {
	code, isBare := bareCode(err)
	if !isBare {
		return err
	}
	conn.R = bufio.NewReader(io.MultiReader(strings.NewReader(fmt.Sprintf("%d \r\n", code)), conn.R))
	return nil
}

// finishContent ends a mail's content. go-mail reads this one reply without asking bareReplies.
func finishContent(content io.Closer) error {
	const accepted = 250
	err := content.Close()
	switch code, isBare := bareCode(err); {
	case !isBare:
		return err
	case code == accepted:
		return nil
	default:
		return &textproto.Error{Code: code}
	}
}
