# Water hammer.

hammer-usual-wave-speed = it must be from 100 to 1,600 m/s: about 1,000 to 1,300 in steel, iron or concrete, and 200 to 500 in plastics
hammer-wall-gives-speed = the wall gives a wave speed of { $speed } m/s in row { $row }, outside 100 to 1,600 m/s
    .hint = check `wall_thickness` and `allievi_k`, or give `wave_speed` instead
hammer-wave-speed-set-twice = `wave_speed` and `wall_thickness` both set the wave speed
    .hint = give only one
hammer-surge-is-computed = `surge_head` gives a surge, while `wave_speed` or `closure_time` asks to compute it
    .hint = remove `surge_head`, and give `closure_time` with `wave_speed`
hammer-needs-wave-speed = a transient needs the speed of its waves
    .hint = give `wave_speed`, or `wall_thickness` with `allievi_k`
hammer-key-needs-closure-time = `{ $key }` has no effect without `closure_time`
    .hint = give `closure_time`, in seconds, or remove it
hammer-outlet-unused = `outlet_head` has no effect when the flow itself is set
    .hint = remove it, or write `closure = "valve"`
hammer-opening-is-a-share = an opening is a share of that in the steady state, from 1 down to 0
hammer-opening-starts-with-one = `opening` must have two values or more, of which the first is 1
    .hint = give shares of the steady opening at equal steps of time, as in `[1, 0.2, 0]`
hammer-outlet-too-high = the outlet level, { $outlet } m, is not under the head that arrives at the valve, { $head } m
    .hint = the main cannot deliver this flow there: lower the flow or `outlet_head`, which is by default the last node's elevation; or write `closure = "flow"`
hammer-undefined-at-centre = the transient's inputs are undefined or out of range with the variables at their centre
    .hint = check the lengths, flows, bores and wave speeds
hammer-too-many-steps = this closure takes { $steps } steps, and a run is limited to { $most }: a wave crosses the main in { $crossing } s
    .hint = `closure_time` is in seconds; so slow a closure gives almost no surge, so a shorter one bounds it
hammer-no-stable-grid = friction is too strong for a transient to be solved within the limit on its steps
    .hint = check the flow and the bores, or shorten `closure_time`
hammer-numbers-overflow = the numbers of its transient are undefined or out of range
hammer-no-head-at-valve = the head that arrives at its valve is { $shortfall } m short of the outlet level, so this flow cannot pass; `closure = "flow"` needs no head there
hammer-sample-too-long = a closure of { $time } s takes too many steps on the grid chosen at the centre
hammer-friction-too-strong = its friction is too strong for the grid chosen at the centre
hammer-linear-envelope = In `{ $system }` the surge falls linearly from the valve to the source. That holds only if the flow stops evenly in one round trip of the wave: after a quicker closure the whole surge reaches up the pipe. Give `closure_time` and a wave speed to solve the transient.
hammer-at-the-means = with the variables at their centre
hammer-at-the-design-point = at the design point of `{ $name }`
hammer-column-separates = In `{ $system }`, { $state }, the pressure falls under that of vapour at { $count } { $count ->
        [one] node
       *[other] nodes
    } ({ $nodes }), by up to { $depth } m. The water column would part, which is not modelled, so the greatest heads after that cannot be trusted. Close more slowly, or protect the main.
hammer-unsettled = The envelopes of `{ $system }` have not settled: on { $cells } cells they differ from those of finer grids by { $percent }% of the surge. Very short pulses are the usual cause; a closure time above zero smooths them.
caption-transient-envelopes = The greatest and least heads in `{ $name }` as its valve closes{ $at }, and the range that the pipe allows.
caption-head-at-valve = The head at the valve of `{ $name }`, during the closure and for four periods after it.
legend-greatest-head = greatest head
legend-least-head = least head
legend-head-at-valve = head at the valve
title-time-in-seconds = Time (s)
title-cavitation-margin = Over vapour (m)
