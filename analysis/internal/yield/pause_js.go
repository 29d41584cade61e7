package yield

import (
	"sync"
	"syscall/js"
	"time"
)

// slice is how long a search may keep the thread.
const slice = 5 * time.Millisecond

// There is one thread and no preemption, so these need no lock.
var (
	resumed  = time.Now()
	nextTurn chan struct{} // closed by the event loop; nil while no search waits
)

// pause waits for the event loop once the slice is used up. Go returns to JavaScript only
// when every goroutine is blocked, so runtime.Gosched would let no message in.
func pause() {
	if time.Since(resumed) < slice {
		return
	}
	if nextTurn == nil {
		nextTurn = make(chan struct{})
		waker().Call("postMessage", nil)
	}
	<-nextTurn
	// Each search that wakes gets a whole slice, so that a hard one starves no other.
	resumed = time.Now()
}

// waker is a port whose messages start the next turn. Browsers delay a timer by 4 ms or more.
var waker = sync.OnceValue(func() js.Value {
	channel := js.Global().Get("MessageChannel").New()
	channel.Get("port1").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		close(nextTurn)
		nextTurn = nil
		return nil
	}))
	return channel.Get("port2")
})
