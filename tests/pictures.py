"""What the tests of the pictures share."""


def artists(ax, gid):
    ax.figure.canvas.draw()
    return [x for x in ax.get_children() if x.get_gid() == gid]


def one(ax, gid):
    (artist,) = artists(ax, gid)
    return artist
