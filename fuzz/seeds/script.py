def f():
    return np.array([[1, 0], [0, 1]]).T % 2
G = GF(f())
print(f"{G.shape}", G[0] @ G)
