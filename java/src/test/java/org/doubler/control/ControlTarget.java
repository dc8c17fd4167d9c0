package org.doubler.control;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;
import org.doubler.raid.Member;
import org.doubler.raid.MetadataTarget;
import org.doubler.raid.Piece;
import org.doubler.raid.StripeRecord;
import org.doubler.status.Samples;
import org.doubler.status.Snapshot;
import org.doubler.status.Vitals;

/** Every message to and from the RaidNode. Anyone who can reach a NameNode can send it these. */
public final class ControlTarget extends Target {
  private final List<byte[]> seeds = new ArrayList<>();
  private final List<Fields.Reader<? extends Fields.Writable>> readers = new ArrayList<>();

  public ControlTarget() {
    StripeRecord record = MetadataTarget.record();
    Member member = record.data().get(0);
    Block block = member.block();
    DatanodeInfo node = Inputs.node(0);
    List<Source> sources = singletonList(new Source(4, node, true));
    LinkName link = new LinkName(16_400, block);
    StripeMap map = new StripeMap(16_400, record, "auto", sources);

    add(new Pass("n", new byte[] {1, 2}, new byte[] {3}), Pass::readFrom);
    add(StatusRequest.OF_ANY, StatusRequest::readFrom);
    add(Samples.vitals(1, 1000, 5), Vitals::readFrom);
    add(Samples.recovering(2), Snapshot::readFrom);
    add(new LocateRequest(block, "/r"), LocateRequest::readFrom);
    add(
        Location.answer(Optional.of(new Location(map, 1, 4000, "/r", singletonList(node)))),
        ControlTarget::readLocation);
    Outcome outcome =
        new Outcome(3, "why", Collections.singletonMap(1, member.fingerprint().get()), sources);
    add(
        new Poll(
            1,
            2,
            singletonList(new LinkNews(link, LinkNews.State.DAMAGED)),
            true,
            singletonList(outcome),
            singletonList(new CodeFacts("DRC(6,4,3)", 2, ""))),
        Poll::readFrom);
    NewReplica replica = new NewReplica(1, block, node, StorageType.DISK, "old");
    Task task = new Task(3, Task.Kind.HOLD, true, map, 1, "/r", singletonList(replica));
    Orders orders =
        new Orders(1, 2, singletonList(link), singletonList(task), singletonList("RS"), 9, 500, 0);
    add(orders, Orders::readFrom);
    add(new Briefing(orders, true), Briefing::readFrom);
    add(new SwitchRequest(SwitchRequest.Wish.PAUSE, 5), SwitchRequest::readFrom);
    add(new SwitchReport(true, false, 1, 2, 3, 4), SwitchReport::readFrom);
    add(
        new FilesRequest(FilesRequest.Action.FIX, 5, Arrays.asList("/a", "/ö")),
        FilesRequest::readFrom);
    Prospect prospect =
        new Prospect("cold", record.shape(), 10, singletonList(new Piece(block, 1, (short) 3, 99)));
    add(
        new FileReport(
            FileReport.State.TOO_NEW,
            FileReport.Progress.DONE,
            "why",
            "DRC(6,4,3)",
            new Usage(1, 2, 3, 4, (short) 3),
            Optional.of(prospect)),
        FileReport::readFrom);
  }

  private static Fields.Writable readLocation(DataInputStream in) throws IOException {
    Optional<Location> location = Location.readAnswer(in);
    location.ifPresent(
        found -> assertTrue(found.stripe().record().member(found.index()).isPresent()));
    return Location.answer(location);
  }

  private void add(Fields.Writable sample, Fields.Reader<? extends Fields.Writable> reader) {
    seeds.add(Inputs.ofKind(readers.size(), sample));
    readers.add(reader);
  }

  @Override
  public List<byte[]> seeds() {
    return seeds;
  }

  @Override
  public int quickRounds() {
    return 10_000;
  }

  private Fields.Reader<? extends Fields.Writable> readerOf(byte[] input) throws IOException {
    return readers.get(Inputs.kindOf(input) % readers.size());
  }

  Fields.Writable received(byte[] input) throws IOException {
    Fields.Reader<? extends Fields.Writable> reader = readerOf(input);
    return Channel.decode(Channel.encode(out -> out.write(Inputs.bodyOf(input))), reader);
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Inputs.assertWritesBack(received(input), readerOf(input));
  }
}
