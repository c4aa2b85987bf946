def rows(contacts):
    """Each contact as a tuple of its two labels, and its weight and time if there are any."""
    nodes = contacts.network.nodes
    columns = [[nodes[node] for node in ends] for ends in (contacts.first, contacts.second)]
    if contacts.weights is not None:
        columns.append([None if x != x else x for x in contacts.weights.tolist()])
    if contacts.times is not None:
        columns.append([None if x != x else contacts.clock.time(x) for x in contacts.times])
    return sorted(zip(*columns, strict=True), key=str)
