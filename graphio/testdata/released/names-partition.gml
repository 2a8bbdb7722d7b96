graph [
  directed 0
  node [
    id 0
    label "Zo&#235;"
    community 0
  ]
  node [
    id 1
    label "=1+1"
    community 0
  ]
  node [
    id 2
    label "a, b"
    community 0
  ]
  node [
    id 3
    label "007"
    community 1
  ]
  node [
    id 4
    label "R&amp;D"
    community 1
  ]
  node [
    id 5
    label "7"
    community 1
  ]
  edge [
    source 0
    target 1
    weight 2.0
  ]
  edge [
    source 1
    target 2
    weight 1.0
  ]
  edge [
    source 0
    target 2
    weight 1.5
  ]
  edge [
    source 2
    target 3
    weight 0.25
  ]
  edge [
    source 3
    target 4
    weight 1.0
  ]
  edge [
    source 4
    target 5
    weight 1.0
  ]
  edge [
    source 3
    target 5
    weight 3.0
  ]
]
