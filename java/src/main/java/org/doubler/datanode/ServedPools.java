package org.doubler.datanode;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;

/** The block pools whose disks are loaded, and that have registered with a NameNode. */
final class ServedPools {
  private ServedPools() {}

  static Set<String> of(DataNode dataNode) throws IOException {
    Set<String> ids = new HashSet<>();
    if (dataNode.getFSDataset() != null) {
      try (FsDatasetSpi.FsVolumeReferences volumes =
          dataNode.getFSDataset().getFsVolumeReferences()) {
        volumes.forEach(volume -> ids.addAll(Arrays.asList(volume.getBlockPoolList())));
      }
    }
    ids.removeIf(id -> !dataNode.isBPServiceAlive(id) || !isRegistered(dataNode, id));
    return ids;
  }

  private static boolean isRegistered(DataNode dataNode, String id) {
    try {
      return dataNode.getDNRegistrationForBP(id) != null;
    } catch (IOException notYet) {
      return false;
    }
  }
}
