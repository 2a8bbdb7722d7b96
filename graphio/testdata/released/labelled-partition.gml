graph [
  directed 0
  node [
    id 0
    label "ash"
    community 0
  ]
  node [
    id 1
    label "birch"
    community 0
  ]
  node [
    id 2
    label "cedar"
    community 0
  ]
  node [
    id 3
    label "R&amp;D"
    community 1
  ]
  node [
    id 4
    label "2"
    community 1
  ]
  node [
    id 5
    label "1"
    community 1
  ]
  edge [
    source 0
    target 1
    weight 1.0
  ]
  edge [
    source 1
    target 2
    weight 1.0
  ]
  edge [
    source 0
    target 2
    weight 1.0
  ]
  edge [
    source 2
    target 3
    weight 1.0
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
    weight 1.0
  ]
]
