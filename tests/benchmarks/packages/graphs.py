# NetworkX: paths, centrality, trees and flows.
import networkx

graph = networkx.Graph()
for n in range(450):
    for step in 1, 7, n * n % 31 + 2:
        graph.add_edge(n, (n + step) % 450, weight=n * step % 17 + 1, capacity=n % 5 + 1)
print(sum(sum(lengths.values()) for _, lengths in networkx.all_pairs_dijkstra_path_length(graph)))
print(round(max(networkx.betweenness_centrality(graph).values()), 9))
print(networkx.minimum_spanning_tree(graph).size(weight="weight"))
print([networkx.maximum_flow_value(graph, 0, sink) for sink in range(50, 450, 25)])
