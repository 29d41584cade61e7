package rpc

import (
	"bufio"
	"context"
	"errors"
	"io"

	"go.lsp.dev/jsonrpc2"
)

// stream is the jsonrpc2.Stream of a connection. It gives the library only
// messages that it can read, and no error until it is closed, since after one
// the library would drop the replies that are still due.
type stream struct {
	frames  chan frame
	out     *outbox
	closed  chan struct{}
	end     func(cause error)
	skipped func(*Oversize)
}

type frame struct {
	body []byte
	err  error
}

func newStream(out io.Writer, end func(cause error)) *stream {
	return &stream{frames: make(chan frame), out: newOutbox(out, end), closed: make(chan struct{}), end: end}
}

// pump stands between Read and the input, where a wait cannot be interrupted.
func (s *stream) pump(in io.Reader) {
	for frames := bufio.NewReader(in); ; {
		body, err := readFrame(frames)
		select {
		case s.frames <- frame{body, err}:
		case <-s.closed:
			return
		}
		if err != nil && !errors.As(err, new(*Oversize)) {
			return
		}
	}
}

// Read implements jsonrpc2.Stream.
func (s *stream) Read(context.Context) (jsonrpc2.Message, int64, error) {
	for {
		select {
		case <-s.closed:
			return nil, 0, io.EOF
		case next := <-s.frames:
			if message := s.decode(next); message != nil {
				return message, int64(len(next.body)), nil
			}
		}
	}
}

// decode deals with a frame that holds no message, and then gives nil.
func (s *stream) decode(f frame) jsonrpc2.Message {
	if large, ok := errors.AsType[*Oversize](f.err); ok {
		if large.id.IsValid() && large.Method != "" {
			s.refuse(large.id, jsonrpc2.NewError(jsonrpc2.InvalidRequest, large.Error()))
		}
		s.skipped(large)
		return nil
	} else if f.err != nil {
		s.end(f.err)
		return nil
	}
	message, err := jsonrpc2.DecodeMessage(f.body)
	if err != nil {
		s.refuse(jsonrpc2.ID{}, err)
		return nil
	}
	return message
}

func (s *stream) refuse(id jsonrpc2.ID, err error) {
	s.out.put(jsonrpc2.AppendResponse(nil, id, nil, err))
}

// Write implements jsonrpc2.Stream. It does not wait for the peer.
func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body := jsonrpc2.AppendMessage(nil, message)
	s.out.put(body)
	return int64(len(body)), nil
}

// Close implements jsonrpc2.Stream. The library calls it once, under a lock.
func (s *stream) Close() error {
	close(s.closed)
	return nil
}
