package sat

// varOrder yields the variable that took part in the most recent conflicts.
// Those that took part in none stay out of the heap and come in index order,
// which makes easy problems cheap.
type varOrder struct {
	activity  []float64
	heap      []int32
	position  []int32 // in heap, or absent
	increment float64
	nextIdle  int
}

const absent = -1

func (o *varOrder) add() {
	o.activity = append(o.activity, 0)
	o.position = append(o.position, absent)
}

// restore makes a variable available again. pop may also yield ones that are assigned.
func (o *varOrder) restore(v int) {
	if o.activity[v] == 0 {
		o.nextIdle = min(o.nextIdle, v)
	} else if o.position[v] == absent {
		o.heap = append(o.heap, int32(v))
		o.rise(len(o.heap) - 1)
	}
}

func (o *varOrder) pop() int {
	if len(o.heap) == 0 {
		o.nextIdle++
		return o.nextIdle - 1
	}
	top, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.position[top] = absent
	if len(o.heap) > 0 {
		o.sink(last)
	}
	return int(top)
}

// bump is called on assigned variables only, so restore will put them in the heap.
func (o *varOrder) bump(v int) {
	const huge = 1e100
	o.increment = max(o.increment, 1)
	if o.activity[v] += o.increment; o.activity[v] > huge {
		for i := range o.activity {
			o.activity[i] /= huge
		}
		o.increment /= huge
	}
	if o.position[v] != absent {
		o.rise(int(o.position[v]))
	}
}

func (o *varOrder) decay() { o.increment /= 0.95 }

func (o *varOrder) place(at int, v int32) { o.heap[at], o.position[v] = v, int32(at) }

func (o *varOrder) rise(at int) {
	v := o.heap[at]
	for ; at > 0 && o.activity[o.heap[(at-1)/2]] < o.activity[v]; at = (at - 1) / 2 {
		o.place(at, o.heap[(at-1)/2])
	}
	o.place(at, v)
}

// sink puts v in the place of the heap's top.
func (o *varOrder) sink(v int32) {
	at := 0
	for child := 1; child < len(o.heap); child = 2*at + 1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[v] {
			break
		}
		o.place(at, o.heap[child])
		at = child
	}
	o.place(at, v)
}
